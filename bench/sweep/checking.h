// The part of a visit that plans, checks and counts.
#pragma once

#include "bench/sweep/visit_state.h"

namespace twiddle::bench {

/// Does so for each kernel that has not had it. Throws Setback.
void check_kernels(VisitState& state);

}  // namespace twiddle::bench
