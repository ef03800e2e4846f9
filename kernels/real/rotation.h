// The product by a complex constant, in two ways.
#pragma once

#include <string_view>

#include "kernels/core/roots.h"

namespace twiddle {

/// Four products and two sums.
template <class T>
class FourProductRotation {
 public:
  static constexpr std::string_view kernel_name = "via-rfft";

  explicit FourProductRotation(Complex<long double> w) : w_(rounded<T>(w)) {}
  Complex<T> operator()(Complex<T> z) const { return z * w_; }

 private:
  Complex<T> w_;
};

/// Three products and three sums: (a + ib)(c + is) = c (a + b) - (s + c) b + i (c (a + b) + (s - c) a).
template <class T>
class ThreeProductRotation {
 public:
  static constexpr std::string_view kernel_name = "via-rfft-3mul";

  explicit ThreeProductRotation(Complex<long double> w)
      : c_(T(w.re)), sum_(T(w.im + w.re)), difference_(T(w.im - w.re)) {}

  Complex<T> operator()(Complex<T> z) const {
    const T shared = c_ * (z.re + z.im);
    return {shared - sum_ * z.im, shared + difference_ * z.re};
  }

 private:
  T c_;
  T sum_;
  T difference_;
};

}  // namespace twiddle
