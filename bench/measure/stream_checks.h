// What can go wrong in a stream and not in a whole signal.
#pragma once

#include "bench/measure/block_times.h"
#include "bench/measure/checks.h"

namespace twiddle::bench {

/// On noise, with the kernel's own tolerance.
template <class T>
LongStream<T> long_stream(Datasets<T>& data, const CheckedPlan<T>& subject);

/// As check_plan. It also catches a kernel that reaches outside its block, and names one that keeps state
/// over a reset.
template <class T>
std::uint64_t check_stream(Datasets<T>& data, const CheckedPlan<T>& subject, bool patiently, Case& record);

}  // namespace twiddle::bench
