// Student's t distribution.
#pragma once

#include <cstddef>

namespace twiddle::bench {

/// The t for which P(|T| <= t) is `confidence`. Requires 0 < confidence < 1 and at least one degree of
/// freedom.
double student_critical_value(double confidence, std::size_t degrees_of_freedom);

}  // namespace twiddle::bench
