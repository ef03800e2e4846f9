// Modules of 25 = 5 x 5, 27 = 3 x 9 and 49 = 7 x 7 points, each composed of two in modules.h.
//
// The two sizes R and M share a prime, so twiddles stand between them. With w the root of order R M,
//
//     X[k1 + R k2] = sum over j2 of (w^(j2 k1) Y[k1][j2]) exp(-2 pi i j2 k2 / M)
//
// where Y[.][j2] is the DFT of the R samples j2, j2 + M, ... The class here is that DFT and the twiddles, in
// three products each. What is left is a module of M points, whose products nest with those of other sizes.
#pragma once

#include <vector>

#include "kernels/core/roots.h"
#include "kernels/fft/module_steps.h"

namespace twiddle {

/// R for a composed module, or 1 for any other.
constexpr std::size_t leading_radix(std::size_t size) {
  return size == 25 ? 5 : size == 27 ? 3 : size == 49 ? 7 : 1;
}

template <class T>
class LeadingModule {
 public:
  /// In the array, j1 advances every `width` values and j2 every `run`.
  LeadingModule(std::size_t size, std::size_t width, std::size_t run)
      : steps_(ModuleSteps<T>::of(leading_radix(size))), m_(size / steps_.size), width_(width), run_(run) {
    for (const long double multiplier : steps_.multipliers) multipliers_.push_back(T(multiplier));
    for (std::size_t k = 0; k < size; ++k) {
      const Complex<long double> w = exact_root(k, size);
      for (const long double factor : {w.re, w.re + w.im, w.im - w.re}) twiddles_.push_back(T(factor));
    }
  }

  /// In values.
  std::size_t work_length() const { return multipliers_.size() * width_; }

  /// In place, on `count` values.
  void apply(Complex<T>* x, std::size_t count, Complex<T>* work) const {
    for (Complex<T>* const end = x + count; x != end; x += steps_.size * width_) {
      steps_.before(x, work, width_);
      // The first multiplier is 1.
      for (std::size_t s = 1; s < multipliers_.size(); ++s) {
        for (std::size_t i = s * width_; i < (s + 1) * width_; ++i) work[i] = work[i] * multipliers_[s];
      }
      steps_.after(work, x, width_);
      for (std::size_t k1 = 1; k1 < steps_.size; ++k1) twiddle_row(x + k1 * width_, k1);
    }
  }

 private:
  void twiddle_row(Complex<T>* row, std::size_t k1) const {
    for (std::size_t start = 0; start < width_; start += m_ * run_) {
      for (std::size_t j2 = 1; j2 < m_; ++j2) {
        const T* w = twiddles_.data() + 3 * j2 * k1;
        Complex<T>* const z = row + start + j2 * run_;
        for (std::size_t i = 0; i < run_; ++i) {
          const T shared = (z[i].re + z[i].im) * w[0];
          z[i] = {shared - z[i].im * w[1], shared + z[i].re * w[2]};
        }
      }
    }
  }

  ModuleSteps<T> steps_;
  std::size_t m_;
  std::size_t width_;
  std::size_t run_;
  std::vector<T> multipliers_;
  std::vector<T> twiddles_;  ///< For each power of w = c + i s: c, c + s and s - c.
};

}  // namespace twiddle
