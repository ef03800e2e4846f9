// The oracle's view of the solvers' kinds. toeplitz-solve and filter-fit are Hermitian Toeplitz systems.
#pragma once

#include <span>
#include <vector>

#include "reference/oracle/dft.h"
#include "twiddle/problem.h"

namespace twiddle::reference {

class ToeplitzSystem {
 public:
  /// For filter-fit, the normal equations. The diagonal is taken to be real.
  ToeplitzSystem(const Problem& problem, std::span<const long double> input,
                 std::span<const long double> operand);

  /// Quadratic in the unknowns. Throws std::domain_error unless the matrix is positive definite.
  std::vector<long double> solution() const;

  /// |T x - b| / (|T| |x| + |b|) in 2-norms. For a fit with matrix A and known output y, |A| |y| stands
  /// for |b|: that is the scale of the rounding errors in b = A'y.
  long double relative_residual(std::span<const long double> x) const;

 private:
  long double matrix_norm() const;

  std::vector<Wide> column_;
  std::vector<Wide> right_side_;
  long double input_norm_;
  bool complex_;
  bool least_squares_;
};

class CirculantSystem {
 public:
  CirculantSystem(const Problem& problem, std::span<const long double> input,
                  std::span<const long double> column);

  /// Throws std::domain_error if the matrix is singular in long double.
  std::vector<long double> solution();

  /// |C x - b| / (|C| |x| + |b|) in 2-norms.
  long double relative_residual(std::span<const long double> x);

 private:
  std::vector<Wide> spectrum_of(std::span<const long double> scalars);

  bool complex_;
  WideDft dft_;
  std::vector<Wide> eigenvalues_;
  std::vector<Wide> right_side_;  ///< Its spectrum.
  long double matrix_norm_ = 0;
};

}  // namespace twiddle::reference
