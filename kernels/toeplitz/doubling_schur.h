// The predictor of a Hermitian Toeplitz matrix by the doubling Schur algorithm, as Ammar and Gragg arrange
// it.
//
// Schur's algorithm finds Levinson's reflections without his inner products. It starts from the series
// u = (t[1], t[2], ...) and v = (t[0], t[1], ...), and each step is
//
//     r = -u[0] / v[0]        u <- (u + r v) / z        v <- v + conj(r) u
//
// after which v[0] is the next pivot. So m steps read m terms only, and come to two polynomials p and q of
// degree below m. With p* for z^m conj(p(1/z)), which is p backwards,
//
//     u <- (p u + q v) / z^m        v <- (q* u + p* v) / z^m
//
// Take half of the steps by recursion, advance u and v by these products, and take the rest. Together,
//
//     p = p2 p1 + q2 q1*        q = p2 q1 + q2 p1*
//
// and after N - 1 steps the predictor is p + z q. A halving takes ten transforms of about m points, so the
// whole is O(N log^2 N), at any size.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/toeplitz/dft_pair.h"
#include "kernels/toeplitz/solver.h"

namespace twiddle {

template <class T>
class DoublingSchur {
 public:
  DoublingSchur(std::size_t n, bool complex) : n_(n), width_(complex ? 2 : 1) {
    steps_scratch_ = plan_steps(n - 1);
  }

  std::size_t scratch_length() const { return whole_lines(width_ * n_) + steps_scratch_; }

  /// From a first column with t[0] = 1, writes the a with a[0] = 1 and T a = (e, 0, ..., 0), and returns e.
  /// Throws NumericalError unless T is positive definite.
  T predictor(const T* t, T* a, T* scratch) const {
    T* const q = scratch;
    Pivot pivot;
    std::fill_n(a, width_ * n_, T{});
    take_steps(n_ - 1, {t + width_, t, a, q}, pivot, scratch + whole_lines(width_ * n_));
    for (std::size_t i = width_; i < width_ * n_; ++i) a[i] += q[i - width_];
    // p[0] is 1, but for the rounding errors of the transforms.
    std::fill_n(a, width_, T{});
    a[0] = T(1);
    return pivot.value;
  }

 private:
  /// Up to here, 4m^2 operations are fewer than those of a halving.
  static constexpr std::size_t most_plain_steps = 64;

  struct Pivot {
    std::size_t order = 1;  ///< Of the leading block that it ends.
    T value = T(1);
  };

  /// m terms of each: the series that the steps read, and the polynomials that they write.
  struct Terms {
    const T* u;
    const T* v;
    T* p;
    T* q;
  };

  /// The first part is half of the transform's length, so that its polynomials backwards have the spectra
  /// (-1)^k conj(P[k]) and (-1)^k conj(Q[k]).
  struct Halving {
    std::size_t half;
    DftPair<T> dft;
  };

  /// Returns the scratch that m steps need.
  std::size_t plan_steps(std::size_t m) {
    if (m <= most_plain_steps) return 2 * width_ * m;
    const std::size_t half = next_fast_even_size(m) / 2;
    auto at = halvings_.begin();
    while (at != halvings_.end() && at->half < half) ++at;
    if (at == halvings_.end() || at->half != half)
      at = halvings_.insert(at, {half, DftPair<T>(2 * half, width_ == 2)});
    const std::size_t array = at->dft.array_length();
    const std::size_t for_transforms = array + at->dft.scratch_length();
    const std::size_t for_first = plan_steps(half);
    const std::size_t for_rest = m == 2 * half ? for_first : plan_steps(m - half);
    return std::max(for_first, 4 * array + std::max(for_transforms, for_rest));
  }

  void take_steps(std::size_t m, const Terms& terms, Pivot& pivot, T* scratch) const {
    if (m <= most_plain_steps) {
      return width_ == 1 ? plain_steps<T>(m, terms, pivot, scratch)
                         : plain_steps<Complex<T>>(m, terms, pivot, scratch);
    }
    const Halving* halving = halvings_.data();
    while (2 * halving->half < m) ++halving;
    const auto& [half, dft] = *halving;
    const std::size_t first = width_ * half;
    const std::size_t rest = width_ * (m - half);
    const T scale(0.5L / static_cast<long double>(half));
    T* const p1 = scratch;
    T* const q1 = p1 + dft.array_length();
    T* const x = q1 + dft.array_length();
    T* const y = x + dft.array_length();
    T* const work = y + dft.array_length();

    take_steps(half, terms, pivot, scratch);
    dft.forward_padded(terms.p, first, p1, work);
    dft.forward_padded(terms.q, first, q1, work);

    // What wraps around falls on the terms that the division by z^half drops.
    dft.forward_padded(terms.u, first + rest, x, work);
    dft.forward_padded(terms.v, first + rest, y, work);
    advance(as_complex(p1), as_complex(q1), dft.bins(), as_complex(x), as_complex(y));
    dft.inverse_part(x, first, rest, scale, x, work);
    dft.inverse_part(y, first, rest, scale, y, work);
    take_steps(m - half, {x, y, terms.p, terms.q}, pivot, work);

    dft.forward_padded(terms.p, rest, x, work);
    dft.forward_padded(terms.q, rest, y, work);
    compose(as_complex(p1), as_complex(q1), dft.bins(), as_complex(x), as_complex(y));
    dft.inverse_part(x, 0, first + rest, scale, terms.p, work);
    dft.inverse_part(y, 0, first + rest, scale, terms.q, work);
  }

  static Complex<T> backwards(const Complex<T>* spectrum, std::size_t k) {
    return k % 2 == 0 ? conj(spectrum[k]) : -conj(spectrum[k]);
  }

  static void advance(const Complex<T>* p, const Complex<T>* q, std::size_t bins, Complex<T>* u,
                      Complex<T>* v) {
    for (std::size_t k = 0; k < bins; ++k) {
      const Complex<T> next_u = p[k] * u[k] + q[k] * v[k];
      v[k] = backwards(q, k) * u[k] + backwards(p, k) * v[k];
      u[k] = next_u;
    }
  }

  static void compose(const Complex<T>* p1, const Complex<T>* q1, std::size_t bins, Complex<T>* p2,
                      Complex<T>* q2) {
    for (std::size_t k = 0; k < bins; ++k) {
      const Complex<T> p = p2[k] * p1[k] + q2[k] * backwards(q1, k);
      q2[k] = p2[k] * q1[k] + q2[k] * backwards(p1, k);
      p2[k] = p;
    }
  }

  template <class Sample>
  static void plain_steps(std::size_t m, const Terms& terms, Pivot& pivot, T* scratch) {
    auto* const p = reinterpret_cast<Sample*>(terms.p);
    auto* const q = reinterpret_cast<Sample*>(terms.q);
    auto* const v = reinterpret_cast<Sample*>(scratch);
    Sample* u = v + m;
    std::copy_n(reinterpret_cast<const Sample*>(terms.u), m, u);
    std::copy_n(reinterpret_cast<const Sample*>(terms.v), m, v);
    for (std::size_t k = 0; k < m; ++k, ++u) {
      const Sample reflection = divided(-u[0], real_part(v[0]));
      for (std::size_t j = 0; j < m - k; ++j) {
        const Sample old_u = u[j];
        u[j] += reflection * v[j];
        v[j] += conjugate(reflection) * old_u;
      }
      pivot = {pivot.order + 1, real_part(v[0])};
      if (!is_safely_positive(pivot.value, T(1))) throw_block_not_definite(pivot.order);

      p[k] = k == 0 ? Sample{T(1)} : Sample{};
      q[k] = Sample{};
      for (std::size_t j = 0; j <= k; ++j) {
        const Sample old_p = p[j];
        p[j] += reflection * conjugate(q[k - j]);
        q[k - j] += reflection * conjugate(old_p);
      }
    }
  }

  std::size_t n_;
  std::size_t width_;
  std::vector<Halving> halvings_;  // Shortest first.
  std::size_t steps_scratch_ = 0;
};

}  // namespace twiddle
