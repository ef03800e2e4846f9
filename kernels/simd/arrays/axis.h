// The plans that transform an array along one axis.
#pragma once

#include <functional>

#include "kernels/simd/arrays/loops.h"
#include "kernels/simd/lanes/signal_moves.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {

/// In place, each signal's output must leave the input of the others alone.
struct AxisTransform {
  Transform1d transform;
  std::ptrdiff_t in_stride = 0;  ///< From sample to sample, in scalars.
  std::ptrdiff_t out_stride = 0;
  ArrayLoops loops;     ///< Simplified. The innermost gives the signals that share a vector.
  bool cached = false;  ///< The arrays are small enough to be in cache already.

  SignalLayout input() const {
    return {transform.in_length(), transform.in_width(), in_stride, loops.back().in};
  }
  SignalLayout output() const {
    return {transform.out_length(), transform.out_width(), out_stride, loops.back().out};
  }
  /// Of the input or the output, whichever is the longer.
  std::size_t signal_scalars() const {
    return std::max(transform.in_length() * transform.in_width(),
                    transform.out_length() * transform.out_width());
  }
  /// Whether each signal follows the one before, with at most a little padding.
  bool is_dense() const {
    const auto follows = [&](std::ptrdiff_t step) {
      return step > 0 && step <= offset_of(signal_scalars() + max_lanes, 1);
    };
    return follows(loops.back().in) && follows(loops.back().out);
  }
};

/// A way to do so, and its cycles for each signal.
template <class T>
struct AxisMethod {
  double cycles = impossible;
  std::function<PlanPtr<T>()> plan;
};

/// One signal in each lane.
template <class T>
AxisMethod<T> lane_axis(const Codelets<T>& codelets, const AxisTransform& axis);

/// One signal at a time, by way of a buffer if its samples are not adjacent.
template <class T>
AxisMethod<T> signal_axis(const Targets<T>& targets, const AxisTransform& axis);

}  // namespace twiddle::simd
