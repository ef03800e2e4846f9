// The K taps h that minimise |y - u (*) h|, for a circular convolution of N samples, solve R h = c with
//
//     R[i][j] = r[i - j],    r = IDFT(|U|^2),    c = IDFT(conj(U) Y).
//
// R is Hermitian and Toeplitz, so four transforms and Levinson's recursion take O(N log N + K^2), at any
// sizes. As with all normal equations, the condition number is the square of the fit's.
#include "kernels/conv/staged_plan.h"
#include "kernels/core/textbook.h"
#include "kernels/toeplitz/dft_pair.h"
#include "kernels/toeplitz/levinson.h"

namespace twiddle {
namespace {

template <class T>
class LevinsonFit final : public StagedPlan<T> {
 public:
  explicit LevinsonFit(const Problem& problem)
      : taps_(problem.taps),
        complex_(problem.complex),
        dft_(problem.n, complex_),
        array_(dft_.array_length()) {}

  // U, then r.
  std::size_t prepared_length() const override { return array_ + tap_scalars(); }

  void prepare(const T* known_input, T* prepared, T* scratch) const override {
    dft_.forward(known_input, prepared, scratch);
    const Complex<T>* u = as_complex(prepared);
    for (std::size_t k = 0; k < dft_.bins(); ++k) as_complex(scratch)[k] = {power_of(u[k]), T{}};
    std::copy_n(correlation(scratch), tap_scalars(), prepared + array_);
  }

  void execute(const Arrays<T>& arrays) const override {
    dft_.forward(arrays.in, arrays.scratch, arrays.scratch + array_);
    const Complex<T>* u = as_complex(arrays.operand);
    Complex<T>* const y = as_complex(arrays.scratch);
    for (std::size_t k = 0; k < dft_.bins(); ++k) y[k] = conj(u[k]) * y[k];
    const T* c = correlation(arrays.scratch);
    if (levinson_solve(complex_, arrays.operand + array_, c, taps_, arrays.out, arrays.scratch) < taps_) {
      throw_taps_undetermined();
    }
  }

  std::size_t scratch_length() const override { return 2 * array_ + dft_.scratch_length(); }
  std::string describe() const override { return plan_node("levinson", taps_, dft_.describe()); }

 private:
  std::size_t tap_scalars() const { return complex_ ? 2 * taps_ : taps_; }

  /// From the spectrum at the start of the scratch. Both sides of the equations lack the same factor 1/N.
  const T* correlation(T* scratch) const {
    T* const lags = scratch + array_;
    dft_.inverse(scratch, lags, lags + array_);
    return lags;
  }

  std::size_t taps_;
  bool complex_;
  DftPair<T> dft_;
  std::size_t array_;
};

}  // namespace

Kernel filter_fit_levinson_kernel() {
  return {
      .name = "levinson",
      .summary = "correlations by FFT, then Levinson's recursion on the normal equations",
      .kinds = {Kind::filter_fit},
      .features = real_or_complex,
      .planners = staged_planners<LevinsonFit>(),
      .work =
          [](const Problem& p) {
            return (p.complex ? 20 : 10) * size_of(p) * log_size_of(p) +
                   levinson_operations(p.taps, p.complex);
          },
      .error_epsilons =
          [](const Problem& p) { return summation_epsilons(static_cast<double>(p.taps)) + log_size_of(p); }};
}

}  // namespace twiddle
