// The best of the textbook kernels at each size: what other algorithms take as their inner transform.
#pragma once

#include "kernels/core/part_planner.h"
#include "twiddle/kernel.h"

namespace twiddle {

/// A textbook kernel that takes O(n log n) for this kind of transform and size, whatever the size.
const Kernel& best_kernel(Kind kind, std::size_t n);

/// One signal in T's precision, out of place and unscaled: an inner transform.
template <class T>
Problem plain_problem(Kind kind, std::size_t n) {
  if (n > max_size) throw Unsupported("needs an inner transform above the size limit");
  return {.kind = kind, .n = n, .precision = precision_of<T>, .scaling = Scaling::unscaled};
}

template <class T>
PlanPtr<T> plain_plan(const Kernel& kernel, Kind kind, std::size_t n) {
  return make_plan<T>(kernel, plain_problem<T>(kind, n));
}

/// The PartPlanner of the textbook kernels.
template <class T>
PlanPtr<T> plan_with_best(const Problem& problem) {
  return make_plan<T>(best_kernel(problem.kind, problem.n), problem);
}

template <class T>
PlanPtr<T> best_plan(Kind kind, std::size_t n) {
  return plain_plan<T>(best_kernel(kind, n), kind, n);
}

/// The least size from n up with no prime factor above 5.
std::size_t next_fast_size(std::size_t n);

/// The least even one, which suits real transforms.
inline std::size_t next_fast_even_size(std::size_t n) { return 2 * next_fast_size((n + 1) / 2); }

}  // namespace twiddle
