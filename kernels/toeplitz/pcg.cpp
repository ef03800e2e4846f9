// Conjugate gradients on T x = b, preconditioned by T. Chan's circulant, the one nearest to T:
//
//     c[k] = ((N - k) t[k] + k conj(t[N - k])) / N
//
// Its eigenvalues are Rayleigh quotients of T, so it is definite if T is. An iteration is two cyclic
// convolutions: T embedded in a circulant of about 2N, and the inverse of c. Any size. Where the spectrum of
// T keeps away from zero the iterations hardly grow with N, and the whole takes about N log N.
#include <cmath>

#include "kernels/conv/cyclic.h"
#include "kernels/conv/sums.h"
#include "kernels/core/textbook.h"
#include "kernels/toeplitz/embedding.h"
#include "kernels/toeplitz/solver.h"

namespace twiddle {
namespace {

constexpr int pcg_iteration_limit = 1000;

// Both T and b are scaled to a largest entry of 1, so that no square of a norm leaves the range of T. Every
// inner product of the iteration is real, so it works on the scalars of complex vectors as on real ones.
template <class T>
class ConjugateGradients final : public StagedPlan<T> {
 public:
  explicit ConjugateGradients(const Problem& problem)
      : n_(problem.n),
        width_(problem.complex ? 2 : 1),
        scalars_(width_ * n_),
        padded_(embedding_length(n_)),
        product_(padded_, problem.complex),
        preconditioner_(n_, problem.complex) {}

  // The spectrum of the embedding, that of the inverse of c, then the Scales.
  std::size_t prepared_length() const override { return scales_offset() + sizeof(Scales) / sizeof(T); }

  void prepare(const T* column, T* prepared, T* scratch) const override {
    if (width_ == 2 && !has_real_diagonal(column)) throw_not_hermitian();
    T* const t = scratch;
    scratch += product_.array_length();
    embed_with_unit_diagonal(column, n_, width_, padded_, t);
    product_.transform_taps(t, width_ * padded_, prepared, scratch);

    // t becomes N c, since transform_taps divides by N.
    t[0] = T(n_);
    for (std::size_t k = 1; 2 * k <= n_; ++k) {
      T* const low = t + width_ * k;
      T* const high = t + width_ * (n_ - k);
      low[0] = high[0] = T(n_ - k) * low[0] + T(k) * high[0];
      if (width_ == 2) {
        low[1] = T(n_ - k) * low[1] - T(k) * high[1];
        high[1] = -low[1];
      }
    }
    Complex<T>* const eigenvalues = as_complex(prepared + product_.array_length());
    preconditioner_.transform_taps(t, scalars_, as_scalars(eigenvalues), scratch);

    Scales scales{column[0], eigenvalues[0].re, eigenvalues[0].re};
    for (std::size_t k = 0; k < preconditioner_.bins(); ++k) {
      scales.least_eigenvalue = std::min(scales.least_eigenvalue, eigenvalues[k].re);
      scales.greatest_eigenvalue = std::max(scales.greatest_eigenvalue, eigenvalues[k].re);
      eigenvalues[k] = {T(1) / (T(n_) * eigenvalues[k].re), T{}};
    }
    *reinterpret_cast<Scales*>(prepared + scales_offset()) = scales;
  }

  void execute(const Arrays<T>& arrays) const override {
    const Scales& scales = *reinterpret_cast<const Scales*>(arrays.operand + scales_offset());
    if (!(scales.diagonal > T{})) throw_not_definite("its diagonal is not positive");
    if (!is_safely_positive(scales.least_eigenvalue, scales.greatest_eigenvalue)) {
      throw_not_definite("x'Tx is not positive for a sinusoid x");
    }
    const T largest = largest_magnitude(arrays.in, scalars_, width_, "the right-hand side");
    std::fill_n(arrays.out, scalars_, T{});
    if (largest == T{}) return;

    for (std::size_t k = 0; k < scalars_; ++k) arrays.scratch[k] = arrays.in[k] / largest;
    iterate(arrays, static_cast<double>(scales.greatest_eigenvalue));
    const T unit = largest / scales.diagonal;
    for (std::size_t k = 0; k < scalars_; ++k) arrays.out[k] *= unit;
  }

  std::size_t scratch_length() const override {
    return preconditioner_.array_length() + 2 * product_.array_length() +
           std::max(product_.scratch_length(), preconditioner_.scratch_length());
  }

  std::string describe() const override {
    return plan_node("pcg", n_, product_.describe() + ", " + preconditioner_.describe());
  }

 private:
  struct Scales {
    T diagonal;
    T least_eigenvalue;  // Of c, so at least that of T.
    T greatest_eigenvalue;
  };

  std::size_t scales_offset() const { return product_.array_length() + preconditioner_.array_length(); }

  T dot(const T* a, const T* b) const { return dot_product(a, b, scalars_); }
  double norm(const T* a) const { return std::sqrt(static_cast<double>(dot(a, a))); }

  /// From x = 0, with b at the start of the scratch, until x solves a system within epsilon of the given one.
  void iterate(const Arrays<T>& arrays, double matrix_norm) const {
    T* const x = arrays.out;
    T* const residual = arrays.scratch;
    T* const direction = residual + preconditioner_.array_length();
    T* const image = direction + product_.array_length();
    T* const scratch = image + product_.array_length();
    const double b_norm = norm(residual);
    std::fill_n(direction, width_ * padded_, T{});

    T last_energy(1);
    for (int iteration = 0; iteration < pcg_iteration_limit; ++iteration) {
      preconditioner_.convolve(residual, arrays.operand + product_.array_length(), image, scratch);
      const T energy = dot(residual, image);
      const T kept = energy / last_energy;
      for (std::size_t k = 0; k < scalars_; ++k) direction[k] = image[k] + kept * direction[k];
      last_energy = energy;

      product_.convolve(direction, arrays.operand, image, scratch);
      const T curvature = dot(direction, image);
      if (!is_safely_positive(curvature, dot(direction, direction))) {
        throw_not_definite("x'Tx is not positive for search direction " + std::to_string(iteration + 1));
      }
      const T step = energy / curvature;
      add_scaled(x, step, direction, static_cast<std::ptrdiff_t>(scalars_));
      add_scaled(residual, -step, image, static_cast<std::ptrdiff_t>(scalars_));
      if (norm(residual) <= epsilon_of<T> * (matrix_norm * norm(x) + b_norm)) return;
    }
    throw NumericalError("conjugate gradients did not converge in " + std::to_string(pcg_iteration_limit) +
                         " iterations: the matrix is too ill-conditioned for a circulant preconditioner");
  }

  std::size_t n_;
  std::size_t width_;
  std::size_t scalars_;
  std::size_t padded_;
  CyclicConvolution<T> product_;
  CyclicConvolution<T> preconditioner_;
};

double pcg_work(const Problem& p) {
  constexpr double usual_iterations = 20;
  return usual_iterations * static_cast<double>(input_length(p)) * (15 * log_size_of(p) + 40);
}

}  // namespace

Kernel toeplitz_pcg_kernel() {
  return {.name = "pcg",
          .summary = "conjugate gradients with FFT products and a circulant preconditioner",
          .kinds = {Kind::toeplitz_solve},
          .features = real_or_complex,
          .planners = staged_planners<ConjugateGradients>(),
          .work = pcg_work,
          .memory_bytes = [](const Problem& p) {
            return 30 * static_cast<double>(input_length(p)) * scalar_bytes(p);
          }};
}

}  // namespace twiddle
