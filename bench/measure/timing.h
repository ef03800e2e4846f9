// One timed loop, run by Google Benchmark.
#pragma once

#include <cstdint>
#include <functional>

#include "bench/records/batch.h"
#include "twiddle/plan.h"

namespace twiddle::bench {

/// Times executions of a plan. If `restore_from` is given, each one first copies `restore_length` scalars
/// from there to arrays.out. Passes on what the plan throws. T is float or double.
template <class T>
Batch time_executions(const Plan<T>& plan, const Arrays<T>& arrays, std::uint64_t iterations,
                      const T* restore_from = nullptr, std::size_t restore_length = 0);

/// Takes a short batch again, at most twice, if the process was off the CPU for over a tenth of it. Returns
/// the least disturbed, which need not be the fastest.
Batch time_undisturbed(const std::function<Batch(std::uint64_t iterations)>& time, std::uint64_t iterations);

/// Tries growing batches, and returns the iterations that fill `seconds` with the time that one took.
Batch calibrate(const std::function<Batch(std::uint64_t iterations)>& time, double seconds);

}  // namespace twiddle::bench
