// T x = b in O(N log^2 N), at any size and whatever the spectrum. The doubling Schur algorithm finds the
// predictor a and its energy e, and Gohberg and Semencul's formula makes the whole inverse of those:
//
//     inverse of T = (A A' - S S') / e
//
// A and S are lower triangular Toeplitz matrices with the first columns a and conj(0, a[N-1], ..., a[1]), and
// ' is the conjugate transpose. Applying it takes six transforms of about 2N points.
//
// The subtraction cancels, so the residual of that x grows with the condition number. So it is measured, by
// two more transforms, and iterative refinement adds the solution for it until only rounding errors are left.
#include <cmath>

#include "kernels/conv/cyclic.h"
#include "kernels/core/textbook.h"
#include "kernels/toeplitz/doubling_schur.h"
#include "kernels/toeplitz/embedding.h"

namespace twiddle {
namespace {

/// What rounding alone can put into a relative residual that is measured by transforms, in epsilons: one for
/// each of their levels, and one each for rounding x and the matrix.
double measuring_epsilons(std::size_t n) { return 2 + std::log2(2 * static_cast<double>(n)); }

// T is scaled to a diagonal of 1 and b to a largest entry of 1, so that no square leaves the range of T.
template <class T>
class SuperfastSolver final : public StagedPlan<T> {
 public:
  explicit SuperfastSolver(const Problem& problem)
      : n_(problem.n),
        width_(problem.complex ? 2 : 1),
        scalars_(width_ * n_),
        length_(embedding_length(n_)),
        scale_(1.0L / static_cast<long double>(length_)),
        dft_(length_, problem.complex),
        array_(dft_.array_length()),
        schur_(n_, problem.complex) {}

  // The spectra of T, A and S, then the Scales.
  std::size_t prepared_length() const override { return 3 * array_ + sizeof(Scales) / sizeof(T); }

  void prepare(const T* column, T* prepared, T* scratch) const override {
    if (!is_safely_positive(column[0], column[0])) throw_block_not_definite(1);
    if (width_ == 2 && !has_real_diagonal(column)) throw_not_hermitian();
    T* const t = scratch;
    T* const a = prepared + array_;
    T* const s = a + array_;
    embed_with_unit_diagonal(column, n_, width_, length_, t);
    dft_.forward(t, prepared, t + array_);
    Scales scales{column[0], schur_.predictor(t, a, t + array_), T{}};
    for (std::size_t k = 0; k < dft_.bins(); ++k) {
      scales.matrix_norm = std::max({scales.matrix_norm, prepared[2 * k], -prepared[2 * k]});
    }
    *reinterpret_cast<Scales*>(prepared + 3 * array_) = scales;

    std::fill_n(s, width_, T{});
    for (std::size_t k = 1; k < n_; ++k) {
      s[width_ * k] = a[width_ * (n_ - k)];
      if (width_ == 2) s[2 * k + 1] = -a[2 * (n_ - k) + 1];
    }
    dft_.forward_padded(a, scalars_, a, scratch);
    dft_.forward_padded(s, scalars_, s, scratch);
  }

  void execute(const Arrays<T>& arrays) const override {
    const T largest = largest_magnitude(arrays.in, scalars_, width_, "the right-hand side");
    std::fill_n(arrays.out, scalars_, T{});
    if (largest == T{}) return;
    for (std::size_t i = 0; i < scalars_; ++i) arrays.scratch[i] = arrays.in[i] / largest;
    refine(arrays.operand, arrays.scratch, arrays.out, arrays.scratch + array_);
    const T unit = largest / scales_in(arrays.operand).diagonal;
    for (std::size_t i = 0; i < scalars_; ++i) arrays.out[i] *= unit;
  }

  std::size_t scratch_length() const override {
    return array_ + std::max(schur_.scratch_length(), 3 * array_ + dft_.scratch_length());
  }

  std::string describe() const override { return plan_node("superfast", n_, dft_.describe()); }

 private:
  struct Scales {
    T diagonal;
    T energy;
    T matrix_norm;  // Of the circulant around T.
  };

  const Scales& scales_in(const T* prepared) const {
    return *reinterpret_cast<const Scales*>(prepared + 3 * array_);
  }

  double norm(const T* a) const { return std::sqrt(static_cast<double>(dot_product(a, a, scalars_))); }

  /// From x = 0, until the residual is down to the rounding of x and b, or no longer halves.
  void refine(const T* prepared, const T* b, T* x, T* scratch) const {
    T* const residual = scratch;
    T* const work = scratch + array_;
    const auto matrix_norm = static_cast<double>(scales_in(prepared).matrix_norm);
    const double b_norm = norm(b);
    std::copy_n(b, scalars_, residual);
    for (double last = HUGE_VAL;;) {
      apply_inverse(prepared, residual, work);
      for (std::size_t i = 0; i < scalars_; ++i) x[i] += residual[i];

      dft_.forward_padded(x, scalars_, residual, work);
      multiply_spectra(residual, prepared, dft_.bins());
      dft_.inverse_part(residual, 0, scalars_, scale_, residual, work);
      for (std::size_t i = 0; i < scalars_; ++i) residual[i] = b[i] - residual[i];

      const double epsilons = norm(residual) / (matrix_norm * norm(x) + b_norm) / epsilon_of<T>;
      const bool stalls = !(epsilons < last / 2);
      if (epsilons <= (stalls ? measuring_epsilons(n_) : 2)) return;
      if (stalls) {
        throw NumericalError(
            "refinement did not converge: the matrix is too ill-conditioned for the superfast solver");
      }
      last = epsilons;
    }
  }

  /// In place, in an array that has room for a spectrum.
  void apply_inverse(const T* prepared, T* values, T* scratch) const {
    const Complex<T>* a = as_complex(prepared + array_);
    const Complex<T>* s = as_complex(prepared + 2 * array_);
    Complex<T>* const by_a = as_complex(values);
    Complex<T>* const by_s = as_complex(scratch);
    T* const work = scratch + array_;
    dft_.forward_padded(values, scalars_, values, work);
    for (std::size_t k = 0; k < dft_.bins(); ++k) {
      by_s[k] = conj(s[k]) * by_a[k];
      by_a[k] = conj(a[k]) * by_a[k];
    }
    for (T* const half_way : {values, scratch}) {
      dft_.inverse_part(half_way, 0, scalars_, scale_, half_way, work);
      dft_.forward_padded(half_way, scalars_, half_way, work);
    }
    for (std::size_t k = 0; k < dft_.bins(); ++k) by_a[k] = a[k] * by_a[k] - s[k] * by_s[k];
    dft_.inverse_part(values, 0, scalars_, scale_ / scales_in(prepared).energy, values, work);
  }

  std::size_t n_;
  std::size_t width_;
  std::size_t scalars_;
  std::size_t length_;
  T scale_;
  DftPair<T> dft_;
  std::size_t array_;
  DoublingSchur<T> schur_;
};

double superfast_work(const Problem& p) {
  const double levels = log_size_of(p) + 1;
  return static_cast<double>(input_length(p)) * levels * (80 + (p.fixed ? 0 : 10 * levels));
}

}  // namespace

Kernel toeplitz_superfast_kernel() {
  return {.name = "superfast",
          .summary = "the doubling Schur algorithm and Gohberg and Semencul's inverse, in O(N log^2 N)",
          .kinds = {Kind::toeplitz_solve},
          .features = real_or_complex,
          .planners = staged_planners<SuperfastSolver>(),
          .work = superfast_work,
          .memory_bytes =
              [](const Problem& p) { return 50 * static_cast<double>(input_length(p)) * scalar_bytes(p); },
          // The most that it accepts, and as much again by which its measurement may be off.
          .error_epsilons = [](const Problem& p) { return 2 * measuring_epsilons(p.n); }};
}

}  // namespace twiddle
