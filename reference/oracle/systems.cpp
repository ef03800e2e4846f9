#include "reference/oracle/systems.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "reference/oracle/interleaved.h"
#include "reference/oracle/products.h"

namespace twiddle::reference {
namespace {

long double squared_magnitude(Wide z) { return z.re * z.re + z.im * z.im; }

long double norm_of(std::span<const long double> values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0L));
}

long double norm_of(const std::vector<Wide>& values) {
  long double sum = 0;
  for (const Wide& value : values) sum += squared_magnitude(value);
  return std::sqrt(sum);
}

std::vector<Wide> toeplitz_times(const std::vector<Wide>& lags, const std::vector<Wide>& x) {
  return wide_values(exact_toeplitz(flat_scalars(lags, true), flat_scalars(x, true), true), true);
}

/// The sums over j of a[(j + lag) mod n] conj(b[j]), for the first `lags` lags.
std::vector<Wide> circular_correlation(const std::vector<Wide>& a, std::vector<Wide> b, std::size_t lags) {
  std::vector<Wide> wrapped(a.size() + lags - 1);
  for (std::size_t k = 0; k < wrapped.size(); ++k) wrapped[k] = a[k % a.size()];
  std::reverse(b.begin(), b.end());
  for (Wide& value : b) value = conj(value);
  return toeplitz_times(wrapped, b);
}

}  // namespace

ToeplitzSystem::ToeplitzSystem(const Problem& problem, std::span<const long double> input,
                               std::span<const long double> operand)
    : column_(wide_values(operand, problem.complex)),
      right_side_(wide_values(input, problem.complex)),
      input_norm_(norm_of(input)),
      complex_(problem.complex),
      least_squares_(problem.kind == Kind::filter_fit) {
  if (least_squares_) {
    right_side_ = circular_correlation(right_side_, column_, problem.taps);
    column_ = circular_correlation(column_, column_, problem.taps);
  }
  column_[0].im = 0;
}

// Levinson's recursion. After step k, T_k predictor = (energy, 0, ..., 0) and T_k x = b_k.
std::vector<long double> ToeplitzSystem::solution() const {
  const std::size_t n = column_.size();
  std::vector<Wide> x(n);
  std::vector<Wide> predictor(n);
  predictor[0].re = 1;
  long double energy = column_[0].re;
  for (std::size_t k = 0; k < n; ++k) {
    const auto last_row_times = [&](const std::vector<Wide>& v) {
      Wide sum;
      for (std::size_t j = 0; j < k; ++j) sum = sum + column_[k - j] * v[j];
      return sum;
    };
    if (k > 0) {
      const Wide reflection = last_row_times(predictor) * (-1 / energy);
      for (std::size_t j = 0; 2 * j <= k; ++j) {
        const Wide low = predictor[j];
        const Wide high = predictor[k - j];
        predictor[j] = low + reflection * conj(high);
        predictor[k - j] = high + reflection * conj(low);
      }
      energy *= (1 - reflection.re) * (1 + reflection.re) - reflection.im * reflection.im;
    }
    if (!(energy > 0)) throw std::domain_error("the matrix is not positive definite");
    const Wide step = (right_side_[k] - last_row_times(x)) * (1 / energy);
    for (std::size_t j = 0; j <= k; ++j) x[j] = x[j] + step * conj(predictor[k - j]);
  }
  return flat_scalars(x, complex_);
}

// The largest eigenvalue of a circulant that contains T. The sum of |t| is simpler, but can be sqrt(n)
// times too large, which would flatter every solver.
long double ToeplitzSystem::matrix_norm() const {
  const std::size_t length = WideDft::quick_length(2 * column_.size() - 1);
  std::vector<Wide> circulant(length);
  for (std::size_t k = 0; k < column_.size(); ++k) {
    circulant[k] = column_[k];
    circulant[(length - k) % length] = conj(column_[k]);
  }
  WideDft(length).forward(circulant);
  long double largest = 0;
  for (const Wide& eigenvalue : circulant) largest = std::max(largest, std::abs(eigenvalue.re));
  return largest;
}

long double ToeplitzSystem::relative_residual(std::span<const long double> x) const {
  std::vector<Wide> lags(column_.rbegin(), column_.rend());
  for (Wide& lag : lags) lag = conj(lag);
  lags.insert(lags.end(), column_.begin() + 1, column_.end());
  std::vector<Wide> residual = toeplitz_times(lags, wide_values(x, complex_));
  for (std::size_t k = 0; k < residual.size(); ++k) residual[k] = residual[k] - right_side_[k];

  const long double size = norm_of(residual);
  if (size == 0) return 0;
  const long double norm = matrix_norm();
  return size / (norm * norm_of(x) + (least_squares_ ? std::sqrt(norm) : 1) * input_norm_);
}

CirculantSystem::CirculantSystem(const Problem& problem, std::span<const long double> input,
                                 std::span<const long double> column)
    : complex_(problem.complex),
      dft_(problem.n),
      eigenvalues_(spectrum_of(column)),
      right_side_(spectrum_of(input)) {
  for (const Wide& eigenvalue : eigenvalues_)
    matrix_norm_ = std::max(matrix_norm_, squared_magnitude(eigenvalue));
  matrix_norm_ = std::sqrt(matrix_norm_);
}

std::vector<Wide> CirculantSystem::spectrum_of(std::span<const long double> scalars) {
  std::vector<Wide> values = wide_values(scalars, complex_);
  dft_.forward(values);
  return values;
}

std::vector<long double> CirculantSystem::solution() {
  const auto n = static_cast<long double>(eigenvalues_.size());
  const long double rounding = 8 * std::numeric_limits<long double>::epsilon() * matrix_norm_;
  std::vector<Wide> x = right_side_;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const long double power = squared_magnitude(eigenvalues_[k]);
    if (!(power > rounding * rounding)) throw std::domain_error("the circulant is singular");
    x[k] = x[k] * conj(eigenvalues_[k]) * (1 / (n * power));
  }
  dft_.backward(x);
  return flat_scalars(x, complex_);
}

// By Parseval's identity, the spectra have the ratio of norms that the vectors have.
long double CirculantSystem::relative_residual(std::span<const long double> x) {
  std::vector<Wide> residual = spectrum_of(x);
  const long double scale = matrix_norm_ * norm_of(residual) + norm_of(right_side_);
  for (std::size_t k = 0; k < residual.size(); ++k)
    residual[k] = eigenvalues_[k] * residual[k] - right_side_[k];
  const long double size = norm_of(residual);
  return size == 0 ? 0 : size / scale;
}

}  // namespace twiddle::reference
