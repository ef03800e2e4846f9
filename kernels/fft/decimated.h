// What radix 4 and the two split-radix algorithms share.
#pragma once

#include "kernels/core/complex.h"
#include "twiddle/problem.h"

namespace twiddle {

/// Evenly spaced samples of a periodic signal whose length is a power of two.
template <class T>
struct Decimated {
  const Complex<T>* signal;
  std::size_t mask;
  std::size_t first;
  std::size_t step;

  /// The inverse DFT of x[j] is the forward DFT of x[-j], so an inverse just reads its input backwards.
  static Decimated whole(const T* in, std::size_t n, bool inverse) {
    return {as_complex(in), n - 1, 0, inverse ? n - 1 : 1};
  }

  Complex<T> operator[](std::size_t j) const { return signal[(first + j * step) & mask]; }

  /// The samples factor * j + offset.
  Decimated every(std::size_t factor, int offset) const {
    return {signal, mask, first + static_cast<std::size_t>(offset) * step, factor * step};
  }
};

/// z (1 - i), in two sums. An eighth of a turn is this times sqrt(1/2).
template <class T>
Complex<T> times_one_minus_i(Complex<T> z) {
  return {z.re + z.im, z.im - z.re};
}

/// Updates y[0], y[quarter], y[2 quarter] and y[3 quarter], of which the first two hold the even samples'
/// DFT.
template <class T>
inline void split_butterfly(Complex<T>* y, std::size_t quarter, Complex<T> sum, Complex<T> difference) {
  const Complex<T> low = y[0];
  const Complex<T> high = y[quarter];
  y[0] = low + sum;
  y[quarter] = high + times_minus_i(difference);
  y[2 * quarter] = low - sum;
  y[3 * quarter] = high - times_minus_i(difference);
}

/// A DFT of 1, 2 or 4 points, which has no products.
template <class T>
inline void product_free_dft(const Decimated<T>& x, Complex<T>* y, std::size_t n) {
  if (n == 1) {
    y[0] = x[0];
    return;
  }
  y[0] = x[0] + x[n / 2];
  y[1] = x[0] - x[n / 2];
  if (n == 4) split_butterfly(y, 1, x[1] + x[3], x[1] - x[3]);
}

}  // namespace twiddle
