// Facts about a twiddle_problem that several peers need.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include "kernels/core/numbers.h"
#include "twiddle/plugin.h"

namespace twiddle::peers {

inline bool is(const char* text, std::string_view value) { return text == value; }

inline bool is_inverse(const twiddle_problem& p) { return p.kind[0] == 'i'; }

inline bool is_real_dft(const twiddle_problem& p) { return is(p.kind, "rfft") || is(p.kind, "irfft"); }

/// "8x64", with the axes that are left alone in brackets.
inline std::string shape(const twiddle_problem& p) {
  std::string text;
  for (std::size_t axis = 0; axis < p.rank; ++axis) {
    const std::string length = std::to_string(p.shape[axis]);
    text += (axis == 0 ? "" : "x") + (p.transformed[axis] != 0 ? length : "[" + length + "]");
  }
  return text;
}

/// What the problem's scaling multiplies a DFT or MDCT by.
inline double dft_scale(const twiddle_problem& p) {
  if (is(p.scaling, "unscaled")) return 1;
  double points = 1;
  for (std::size_t axis = 0; axis < p.rank; ++axis) {
    if (p.transformed[axis] != 0) points *= static_cast<double>(p.shape[axis]);
  }
  return 1 / (is(p.scaling, "ortho") ? std::sqrt(points) : points);
}

/// A mixed-radix FFT takes each prime factor p by a plain sum of p terms for every point.
inline double sum_of_factors(const twiddle_problem& p, std::size_t above = 0) {
  std::size_t sum = 0;
  for (std::size_t axis = 0; axis < p.rank; ++axis) {
    for (const std::size_t factor : prime_factors(p.shape[axis])) sum += factor > above ? factor : 0;
  }
  return static_cast<double>(sum);
}

inline double mixed_radix_work(const twiddle_problem* p) {
  return 4 * static_cast<double>(p->input_length) * sum_of_factors(*p);
}

/// The rounding errors of those sums add up as a random walk.
inline double mixed_radix_epsilons(const twiddle_problem* p) { return 2 + std::sqrt(sum_of_factors(*p)); }

/// Twiddle calls a library wrong that keeps fewer than half of the digits. So a method whose error is known
/// to grow declines the sizes where it may. `epsilons` never excuses an error.
inline const char* lost_digits_refusal(const twiddle_problem& p, double epsilons) {
  const double epsilon = p.precision == 32 ? FLT_EPSILON : DBL_EPSILON;
  return epsilons * epsilon > std::sqrt(epsilon) ? "may lose more than half of the digits at this size"
                                                 : nullptr;
}

}  // namespace twiddle::peers
