// The two tuned methods for conv and toeplitz, with their costs in cycles, and the inverse of a circular
// convolution. Each requires a target.
#pragma once

#include "kernels/simd/codelets.h"
#include "twiddle/kernel.h"

namespace twiddle::simd {

template <class T>
double direct_cycles(const Targets<T>& targets, const Problem& problem);
template <class T>
PlanPtr<T> direct_convolution(const Targets<T>& targets, const Problem& problem,
                              const PlanOptions<T>& options);

template <class T>
double overlap_save_cycles(const Targets<T>& targets, const Problem& problem);
template <class T>
PlanPtr<T> overlap_save(const Targets<T>& targets, const Problem& problem, const PlanOptions<T>& options);

template <class T>
PlanPtr<T> circulant_solver(const Targets<T>& targets, const Problem& problem, const PlanOptions<T>& options);

}  // namespace twiddle::simd
