// The tuned plans, each defined in the file of its name. All require a target.
#pragma once

#include "kernels/simd/lookahead.h"
#include "kernels/simd/recipes.h"
#include "kernels/simd/transform_1d.h"
#include "twiddle/kernel.h"

namespace twiddle::simd {

/// Any transform.
template <class T>
PlanPtr<T> plan_transform(const Targets<T>& targets, const Problem& problem);

/// One signal whose samples are adjacent, and the model's cycles for it.
template <class T>
PlanPtr<T> plan_signal(const Targets<T>& targets, const Transform1d& transform);
template <class T>
double signal_cycles(const Targets<T>& targets, const Transform1d& transform);

// Complex transforms. All work in and out of place, whatever the transform says.

template <class T>
PlanPtr<T> plan_fft(const Targets<T>& targets, const Transform1d& dft);
template <class T>
double fft_cycles(const Targets<T>& targets, std::size_t n);

/// `count` transforms by a codelet that does all their passes. Null if there is none of this size.
template <class T>
PlanPtr<T> unrolled_fft(const Targets<T>& targets, const Transform1d& dft, std::size_t count,
                        bool cached = true);
template <class T>
double unrolled_cycles(const Targets<T>& targets, std::size_t n);

template <class T>
PlanPtr<T> dense_fft(const Codelets<T>& codelets, const Transform1d& dft);

template <class T>
PlanPtr<T> packed_fft(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft);

template <class T>
PlanPtr<T> mixed_radix(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft);

/// The same for a signal that the second-level cache cannot hold. Null if the recipe does not suit.
template <class T>
PlanPtr<T> long_fft(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft);

/// `inner` is the unscaled forward transform of n - 1, for a prime n.
template <class T>
PlanPtr<T> rader(const Codelets<T>& codelets, const Transform1d& dft, PlanPtr<T> inner);

/// `recipe` is a convolution's, of at least 2n values.
template <class T>
PlanPtr<T> bluestein(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft);

/// rfft or irfft of some signals, by a codelet that does all their passes. Null if there is none of this
/// size.
template <class T>
PlanPtr<T> small_real_fft(const Targets<T>& targets, const Transform1d& transform, const Runs& signals = {1},
                          bool cached = true);
template <class T>
double small_real_cycles(const Targets<T>& targets, const Transform1d& transform);

// The real kinds, for sizes of at least four vectors of the narrowest target.

/// rfft and irfft of an even size.
template <class T>
PlanPtr<T> real_fft(const Targets<T>& targets, const Transform1d& transform);
template <class T>
PlanPtr<T> odd_real_fft(const Targets<T>& targets, const Transform1d& transform);

/// Types II to IV of an even size.
template <class T>
PlanPtr<T> trig(const Targets<T>& targets, const Transform1d& transform);
template <class T>
PlanPtr<T> trig_type1(const Targets<T>& targets, const Transform1d& transform);

/// Of an even size.
template <class T>
PlanPtr<T> mdct(const Targets<T>& targets, const Transform1d& transform);

/// The widest target on which `values` fill a vector, or else the narrowest.
template <class T>
const Codelets<T>& widest_filled_by(const Targets<T>& targets, std::size_t values) {
  for (const Codelets<T>* codelets : targets) {
    if (codelets->lanes <= values) return *codelets;
  }
  return *targets.back();
}

}  // namespace twiddle::simd
