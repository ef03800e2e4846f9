// What the solvers share: arithmetic on real and complex samples alike, when a matrix counts as definite, and
// how they say that it is not.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "kernels/conv/sums.h"
#include "kernels/core/complex.h"
#include "twiddle/kernel.h"

namespace twiddle {

inline constexpr Features real_or_complex = {.complex_systems = Support::native};

// clang-format off
template <class T> T real_part(T x) { return x; }
template <class T> T real_part(Complex<T> z) { return z.re; }
template <class T> T conjugate(T x) { return x; }
template <class T> Complex<T> conjugate(Complex<T> z) { return conj(z); }
template <class T> T divided(T x, T divisor) { return x / divisor; }
template <class T> Complex<T> divided(Complex<T> z, T divisor) { return {z.re / divisor, z.im / divisor}; }
template <class T> T power_of(Complex<T> z) { return z.re * z.re + z.im * z.im; }
// clang-format on

/// Over the scalars of complex vectors it is the real part of their inner product.
template <class T>
T dot_product(const T* a, const T* b, std::size_t scalars) {
  return sum_of_terms(static_cast<std::ptrdiff_t>(scalars), [=](std::ptrdiff_t k) { return a[k] * b[k]; });
}

/// Counted computes as a double does.
template <class T>
inline constexpr double epsilon_of =
    std::numeric_limits<std::conditional_t<std::is_same_v<T, float>, float, double>>::epsilon();

/// Whether a pivot or an eigenvalue is positive by more than the rounding errors of a matrix of that scale.
template <class T>
bool is_safely_positive(T value, T scale) {
  return scale > T{} && static_cast<double>(value) > 8 * epsilon_of<T> * static_cast<double>(scale);
}

[[noreturn]] void throw_not_definite(const std::string& evidence);
[[noreturn]] void throw_block_not_definite(std::size_t order);
[[noreturn]] void throw_not_hermitian();
[[noreturn]] void throw_taps_undetermined();
[[noreturn]] void throw_not_finite(const char* array, std::size_t index);
/// Bin `frequency` of `n` is at most that fraction of the largest.
[[noreturn]] void throw_singular_circulant(std::size_t frequency, std::size_t n, double fraction);

/// Whether the first of these complex values, the diagonal of a Hermitian matrix, is real but for rounding.
template <class T>
bool has_real_diagonal(const T* column) {
  return std::abs(static_cast<double>(column[1])) <=
         8 * epsilon_of<T> * std::abs(static_cast<double>(column[0]));
}

/// Throws NumericalError, naming the array, unless all are finite. A value has `width` scalars.
template <class T>
T largest_magnitude(const T* values, std::size_t count, std::size_t width, const char* array) {
  T largest{};
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isfinite(static_cast<double>(values[i]))) throw_not_finite(array, i / width);
    largest = std::max({largest, values[i], -values[i]});
  }
  return largest;
}

}  // namespace twiddle
