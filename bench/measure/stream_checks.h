// What can go wrong in a stream and not in a whole signal.
#pragma once

#include "bench/measure/checks.h"

namespace twiddle::bench {

/// As check_plan. It also catches a kernel that reaches outside its block, and names one that keeps state
/// over a reset.
template <class T>
std::uint64_t check_stream(Datasets<T>& data, const CheckedPlan<T>& subject, bool patiently, Case& record);

}  // namespace twiddle::bench
