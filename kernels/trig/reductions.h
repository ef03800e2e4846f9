#pragma once

#include "kernels/core/part_planner.h"

namespace twiddle {

/// The textbook reduction of a plain real DFT, DCT, DST or MDCT of any size, around the DFT that `plan_inner`
/// makes: fft or ifft for a real DFT, and fft, rfft or irfft for the rest. Safe in place.
template <class T>
PlanPtr<T> best_plan_around(const Problem& problem, const PartPlanner<T>& plan_inner);

}  // namespace twiddle
