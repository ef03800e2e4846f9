// Whether values that strides place in memory fall on one another. Both tests are exact and allocate nothing,
// but give up and answer true on layouts so tangled that a million trials do not decide.
#pragma once

#include <cstddef>

#include "twiddle/problem.h"

namespace twiddle {

bool outputs_may_coincide(const Problem& problem);

/// `distance` is in scalars, from the input's value of index 0 to the output's.
bool output_may_meet_input(const Problem& problem, std::ptrdiff_t distance);

}  // namespace twiddle
