// x = IDFT(DFT(b) / DFT(c)) on the textbook transforms: see circulant_solver.h.
#include "kernels/conv/cyclic.h"
#include "kernels/core/cost.h"
#include "kernels/toeplitz/circulant_solver.h"

namespace twiddle {
namespace {

template <class T>
PowerRange divide_by_spectrum(T numerator, const T* spectrum, std::size_t bins, T* quotients) {
  PowerRange range = {HUGE_VAL, 0};
  for (std::size_t k = 0; k < bins; ++k) {
    const Complex<T> z = as_complex(spectrum)[k];
    const T power = power_of(z);
    as_complex(quotients)[k] = conj(z) * (numerator / power);
    range = {std::min(range.least, static_cast<double>(power)),
             std::max(range.greatest, static_cast<double>(power))};
  }
  return range;
}

template <class T>
PlanPtr<T> plan_circulant_solver(const Problem& p, const PlanOptions<T>& options) {
  return plan_stages<CirculantSolver<T>>(p, options, "via-fft", p.n, DftPair<T>(p.n, p.complex),
                                         SpectrumDivision<T>{divide_by_spectrum<T>, multiply_spectra<T>});
}

RoughCost circulant_solver_cost(const Problem& p) {
  const RoughCost dft = p.complex ? rough_dft_cost(p.n) : rough_real_dft_cost(p.n);
  return RoughCost{(p.fixed ? 2 : 3) * dft.work, 2 * dft.scalars}.plus(3 * input_length(p));
}

}  // namespace

Kernel circulant_via_fft_kernel() {
  return with_cost(circulant_solver_cost,
                   {.name = "via-fft",
                    .summary = "divides by the eigenvalues, which are the DFT of the first column",
                    .kinds = {Kind::circulant_solve},
                    .features = real_or_complex,
                    .planners = {plan_circulant_solver<float>, plan_circulant_solver<double>,
                                 plan_circulant_solver<Counted>}});
}

}  // namespace twiddle
