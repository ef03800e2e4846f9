// The DFT diagonalises the circulant whose first column is c, and the eigenvalues are C = DFT(c). So
//
//     x = IDFT(DFT(b) / C)
//
// Any size, in three transforms of N points, or two with `fixed`. Nothing can be padded.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "kernels/conv/staged_plan.h"
#include "kernels/core/textbook.h"
#include "kernels/toeplitz/dft_pair.h"
#include "kernels/toeplitz/power_range.h"
#include "kernels/toeplitz/solver.h"

namespace twiddle {

/// An eigenvalue counts as zero at this fraction of the largest. SciPy's solve_circulant takes N epsilons of
/// a double, whatever the precision. The rounding errors of the transform can be more than that.
template <class T>
double singular_fraction(std::size_t n) {
  return std::max(static_cast<double>(n) * epsilon_of<double>, 8 * epsilon_of<T>);
}

/// The two loops over a spectrum. The layout of the quotients is theirs to choose.
template <class T>
struct SpectrumDivision {
  /// quotients[k] = numerator / spectrum[k].
  PowerRange (*divide)(T numerator, const T* spectrum, std::size_t bins, T* quotients);
  /// spectrum[k] *= quotients[k].
  void (*multiply)(T* spectrum, const T* quotients, std::size_t bins);
  std::size_t lanes = 1;  ///< Both take a multiple of so many bins.
};

template <class T>
class CirculantSolver final : public StagedPlan<T> {
 public:
  CirculantSolver(const char* name, std::size_t n, DftPair<T> dft, const SpectrumDivision<T>& division)
      : name_(name),
        n_(n),
        dft_(std::move(dft)),
        division_(division),
        padded_bins_((dft_.bins() + division.lanes - 1) / division.lanes * division.lanes),
        numerator_(static_cast<T>(1.0L / static_cast<long double>(n))) {}

  // 1 / (N C).
  std::size_t prepared_length() const override { return whole_lines(2 * padded_bins_); }

  void prepare(const T* column, T* quotients, T* scratch) const override {
    T* const spectrum = scratch;
    transform(column, spectrum);
    PowerRange powers = division_.divide(numerator_, spectrum, padded_bins_, quotients);
    // A value that is not finite spoils bin 0, their sum.
    if (!is_moderate(powers.greatest) || !std::isfinite(static_cast<double>(spectrum[0])) ||
        !std::isfinite(static_cast<double>(spectrum[1]))) {
      powers = divide_rescaled(spectrum, quotients);
    }
    const double fraction = singular_fraction<T>(n_);
    if (!(powers.least > fraction * fraction * powers.greatest)) {
      throw_singular_circulant(weakest_bin(as_complex(spectrum)), n_, fraction);
    }
  }

  void execute(const Arrays<T>& arrays) const override {
    T* const spectrum = arrays.scratch;
    transform(arrays.in, spectrum);
    division_.multiply(spectrum, arrays.operand, padded_bins_);
    dft_.inverse(spectrum, arrays.out, spectrum + prepared_length());
  }

  std::size_t scratch_length() const override { return prepared_length() + dft_.scratch_length(); }
  std::string describe() const override { return plan_node(name_, n_, dft_.describe()); }

 private:
  /// Whether the squares of all magnitudes that matter are far from overflow and underflow.
  static bool is_moderate(double greatest_power) {
    const double limit = std::is_same_v<T, float> ? 1e18 : 1e150;
    return greatest_power < limit && greatest_power > 1 / limit;
  }

  /// Into the start of the scratch. Copies of bin 0 fill the last lanes, and leave the range as it is.
  void transform(const T* samples, T* scratch) const {
    dft_.forward(samples, scratch, scratch + prepared_length());
    Complex<T>* const bins = as_complex(scratch);
    std::fill(bins + dft_.bins(), bins + padded_bins_, bins[0]);
  }

  PowerRange divide_rescaled(T* spectrum, T* quotients) const {
    const T largest = largest_magnitude(spectrum, 2 * padded_bins_, 2, "the spectrum of the first column");
    if (largest == T{}) return {0, 0};
    for (std::size_t i = 0; i < 2 * padded_bins_; ++i) spectrum[i] /= largest;
    return division_.divide(numerator_ / largest, spectrum, padded_bins_, quotients);
  }

  std::size_t weakest_bin(const Complex<T>* bins) const {
    std::size_t weakest = 0;
    for (std::size_t k = 1; k < dft_.bins(); ++k) {
      if (power_of(bins[k]) < power_of(bins[weakest])) weakest = k;
    }
    return weakest;
  }

  const char* name_;
  std::size_t n_;
  DftPair<T> dft_;
  SpectrumDivision<T> division_;
  std::size_t padded_bins_;
  T numerator_;
};

}  // namespace twiddle
