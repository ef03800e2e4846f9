// The convolution of an image as a careful user builds it on an FFT library: tiles of a few sizes are tried,
// each with real transforms and with two real tiles in one complex transform.
#pragma once

#include <functional>
#include <string_view>

#include "kernels/core/part_planner.h"
#include "reference/conv/quickest.h"
#include "twiddle/kernel.h"

namespace twiddle::reference {

/// `transforms` is as CyclicImage requires. It, `name` and the operand must outlive the candidates.
template <class T>
Candidates<T> tile_candidates(std::string_view name, const Library& library, const Problem& problem,
                              const PlanOptions<T>& options, const PartPlanner<T>& transforms);

/// Completes a kernel that tries them with its kind, subject and estimates, given the seconds to plan one
/// transform of so many points.
Kernel with_tile_trials(Kernel kernel, const std::function<double(double)>& transform_planning_seconds);

}  // namespace twiddle::reference
