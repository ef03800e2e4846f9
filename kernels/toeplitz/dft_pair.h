// The DFT of one length and its inverse, for real samples or complex ones. Neither is scaled.
#pragma once

#include <algorithm>
#include <string>

#include "kernels/core/best.h"
#include "kernels/core/complex.h"
#include "kernels/core/wrappers/wrappers.h"

namespace twiddle {

template <class T>
class DftPair {
 public:
  /// `plan(kind, length)` returns an unscaled, out-of-place transform.
  template <class TransformPlanner>
  DftPair(std::size_t length, bool complex, const TransformPlanner& plan)
      : scalars_(complex ? 2 * length : length),
        bins_(complex ? length : length / 2 + 1),
        forward_(plan(complex ? Kind::fft : Kind::rfft, length)),
        inverse_(plan(complex ? Kind::ifft : Kind::irfft, length)) {}

  /// On the textbook transforms.
  DftPair(std::size_t length, bool complex) : DftPair(length, complex, best_plan<T>) {}

  std::size_t bins() const { return bins_; }
  /// Scalars that hold a spectrum or the samples.
  std::size_t array_length() const { return whole_lines(2 * bins_); }
  /// For `forward` and `inverse`. The padded forms take array_length() more.
  std::size_t scratch_length() const {
    return std::max(forward_->scratch_length(), inverse_->scratch_length());
  }
  std::string describe() const { return forward_->describe(); }

  void forward(const T* samples, T* spectrum, T* scratch) const {
    forward_->execute({samples, spectrum, scratch});
  }
  void inverse(const T* spectrum, T* samples, T* scratch) const {
    inverse_->execute({spectrum, samples, scratch});
  }

  /// Of `count` scalars and then zeros. They may lie in `spectrum`.
  void forward_padded(const T* samples, std::size_t count, T* spectrum, T* scratch) const {
    std::fill(std::copy_n(samples, count, scratch), scratch + scalars_, T{});
    forward(scratch, spectrum, scratch + array_length());
  }

  /// `count` scalars of the inverse, from `first` on, times a factor. They may go to `spectrum`.
  void inverse_part(const T* spectrum, std::size_t first, std::size_t count, T factor, T* part,
                    T* scratch) const {
    inverse(spectrum, scratch, scratch + array_length());
    for (std::size_t i = 0; i < count; ++i) part[i] = scratch[first + i] * factor;
  }

 private:
  std::size_t scalars_;
  std::size_t bins_;
  PlanPtr<T> forward_;
  PlanPtr<T> inverse_;
};

}  // namespace twiddle
