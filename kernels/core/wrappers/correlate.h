// `correlate`, around the plan of any convolution.
#pragma once

#include <functional>

#include "twiddle/kernel.h"

namespace twiddle {

/// `plan_convolution` plans the problem without `correlate`. Taps that are `fixed` reach it already turned,
/// and its plan is returned as it is. Others are turned in each execution.
template <class T>
PlanPtr<T> wrap_correlate(const Problem& problem, PlanOptions<T> options,
                          const std::function<PlanPtr<T>(const PlanOptions<T>&)>& plan_convolution);

}  // namespace twiddle
