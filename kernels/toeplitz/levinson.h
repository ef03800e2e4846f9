// Levinson's recursion solves T x = b for the leading blocks T_1, T_2, ... of a Hermitian Toeplitz matrix.
// It carries a predictor a, with a[0] = 1 and T_k a = (e, 0, ..., 0). By symmetry a, reversed and conjugated,
// gives (0, ..., 0, e), so a multiple of that mends the one new equation of each larger block, for a and for
// x.
//
// 4N^2 operations, or 16N^2 if complex. The energies e are the pivots of Cholesky's method: all positive just
// if T is definite.
#pragma once

#include <cstddef>

#include "kernels/conv/sums.h"
#include "kernels/toeplitz/solver.h"

namespace twiddle {

/// 1 - |reflection|^2, in the form that keeps its digits near 1.
template <class T>
T energy_kept(T reflection) {
  return (T(1) - reflection) * (T(1) + reflection);
}
template <class T>
T energy_kept(Complex<T> reflection) {
  return energy_kept(reflection.re) - reflection.im * reflection.im;
}

/// Returns the order of the largest leading block that is positive definite. x is the solution if that is n.
/// `predictor` is scratch for n values.
template <class Sample>
std::ptrdiff_t levinson_recursion(const Sample* column, const Sample* b, std::ptrdiff_t n, Sample* x,
                                  Sample* predictor) {
  const auto diagonal = real_part(column[0]);
  auto energy = diagonal;
  if (!is_safely_positive(energy, diagonal)) return 0;
  predictor[0] = Sample{decltype(energy)(1)};
  x[0] = divided(b[0], energy);
  for (std::ptrdiff_t k = 1; k < n; ++k) {
    const Sample reflection = divided(-reversed_dot(predictor, column + k, k), energy);
    energy *= energy_kept(reflection);
    if (!is_safely_positive(energy, diagonal)) return k;

    predictor[k] = reflection;
    for (std::ptrdiff_t j = 1; 2 * j < k; ++j) {
      const Sample low = predictor[j];
      const Sample high = predictor[k - j];
      predictor[j] = low + reflection * conjugate(high);
      predictor[k - j] = high + reflection * conjugate(low);
    }
    if (k % 2 == 0) predictor[k / 2] += reflection * conjugate(predictor[k / 2]);

    const Sample step = divided(b[k] - reversed_dot(x, column + k, k), energy);
    for (std::ptrdiff_t j = 0; j < k; ++j) x[j] += step * conjugate(predictor[k - j]);
    x[k] = step;
  }
  return n;
}

/// The same on scalars, which pair up if `complex`.
template <class T>
std::size_t levinson_solve(bool complex, const T* column, const T* b, std::size_t order, T* x, T* predictor) {
  const auto n = static_cast<std::ptrdiff_t>(order);
  if (!complex) return levinson_recursion(column, b, n, x, predictor);
  return levinson_recursion(as_complex(column), as_complex(b), n, as_complex(x), as_complex(predictor));
}

/// Step k takes 8k + 3 operations, and the start one. On complex data they take 32k and two.
inline double levinson_operations(std::size_t order, bool complex) {
  const auto n = static_cast<double>(order);
  return complex ? 16 * n * (n - 1) + 2 : 4 * n * n - n - 2;
}

}  // namespace twiddle
