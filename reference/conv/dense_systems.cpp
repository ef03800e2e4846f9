// The kinds with a matrix, by Eigen's dense linear algebra.
//
// A complex Hermitian Toeplitz matrix T needs no complex factorisation. With J the reversal and W = I + iJ,
// W'TW / 2 = Re T - (Im T) J is real and symmetric, and has the same order and eigenvalues. That takes a
// quarter of the operations of a complex Cholesky factorisation, and half of those of a complex QR.
#include <algorithm>
#include <cmath>
#include <complex>

#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"
#include "kernels/core/textbook.h"
#include "kernels/toeplitz/circulant_solver.h"
#include "reference/conv/kernels.h"
#include "reference/eigen/library.h"
#include "reference/eigen/linear_algebra.h"

namespace twiddle::reference {
namespace {

/// What Eigen calls a sample.
template <class T, class Sample>
using EigenValue = std::conditional_t<std::is_same_v<T, Sample>, T, std::complex<T>>;

/// x = factor W (re + i im).
template <class T>
void from_real_form(const T* re, const T* im, std::ptrdiff_t n, T factor, T* x) {
  for (std::ptrdiff_t k = 0; k < n; ++k) {
    as_complex(x)[k] = {factor * (re[k] - im[n - 1 - k]), factor * (im[k] + re[n - 1 - k])};
  }
}

/// With its columns reversed, each column of T begins one lag after the last. So the lags are the matrix, at
/// an outer stride of 1, and it need not be built.
template <class T, class Sample>
class DenseToeplitzProduct final : public StagedPlan<T> {
 public:
  explicit DenseToeplitzProduct(const Problem& problem)
      : rows_(static_cast<std::ptrdiff_t>(problem.rows)), n_(static_cast<std::ptrdiff_t>(problem.n)) {}

  void execute(const Arrays<T>& arrays) const override {
    using Value = EigenValue<T, Sample>;
    const SampleArrays<Value> a(arrays);
    std::reverse_copy(a.x, a.x + n_, a.scratch);
    EigenAlgebra<Value>::times_vector(a.taps, rows_, n_, 1, a.scratch, a.out);
  }

  std::size_t scratch_length() const override { return scalars_in<T, Sample>(n_); }
  std::string describe() const override {
    return "eigen-dense(" + std::to_string(rows_) + " x " + std::to_string(n_) + ")";
  }

 private:
  std::ptrdiff_t rows_;
  std::ptrdiff_t n_;
};

template <class T>
class DenseCholesky final : public StagedPlan<T> {
 public:
  explicit DenseCholesky(const Problem& problem)
      : n_(static_cast<std::ptrdiff_t>(problem.n)), complex_(problem.complex) {}

  // The factor, then 1 if the matrix is definite and 0 if not.
  std::size_t prepared_length() const override { return n_ * n_ + 1; }

  void prepare(const T* column, T* matrix, T* /*scratch*/) const override {
    if (complex_) {
      if (!has_real_diagonal(column)) throw_not_hermitian();
      write_real_form(as_complex(column), matrix);
    } else {
      for (std::ptrdiff_t j = 0; j < n_; ++j) std::copy_n(column, n_ - j, matrix + j * (n_ + 1));
    }
    bool definite = EigenRealAlgebra<T>::factor_cholesky(matrix, n_);
    for (std::ptrdiff_t j = 0; j < n_; ++j) {
      definite = definite && is_safely_positive(matrix[j * (n_ + 1)] * matrix[j * (n_ + 1)], column[0]);
    }
    matrix[n_ * n_] = definite ? 1 : 0;
  }

  void execute(const Arrays<T>& arrays) const override {
    if (arrays.operand[n_ * n_] == 0) throw_not_definite("its Cholesky factorisation broke down");
    if (!complex_) {
      std::copy_n(arrays.in, n_, arrays.out);
      return EigenRealAlgebra<T>::solve_cholesky(arrays.operand, n_, arrays.out);
    }
    const Complex<T>* b = as_complex(arrays.in);
    T* const re = arrays.scratch;
    T* const im = re + n_;
    for (std::ptrdiff_t k = 0; k < n_; ++k) {
      re[k] = b[k].re + b[n_ - 1 - k].im;
      im[k] = b[k].im - b[n_ - 1 - k].re;
    }
    for (T* const part : {re, im}) EigenRealAlgebra<T>::solve_cholesky(arrays.operand, n_, part);
    from_real_form(re, im, n_, T{0.5}, arrays.out);
  }

  std::size_t scratch_length() const override { return complex_ ? 2 * n_ : 0; }
  std::string describe() const override {
    return plan_node("eigen-dense", n_, complex_ ? "Cholesky of a real form" : "Cholesky");
  }

 private:
  /// Its lower triangle.
  void write_real_form(const Complex<T>* t, T* matrix) const {
    for (std::ptrdiff_t j = 0; j < n_; ++j) {
      for (std::ptrdiff_t i = j; i < n_; ++i) {
        const std::ptrdiff_t lag = i + j - (n_ - 1);
        matrix[j * n_ + i] = t[i - j].re - (lag > 0 ? t[lag].im : lag < 0 ? -t[-lag].im : 0);
      }
    }
  }

  std::ptrdiff_t n_;
  bool complex_;
};

/// The columns of the matrix A are the known input at each delay. If it is complex, the columns of A W have
/// real inner products, so their scalars make a real matrix that serves for both y and -i y.
template <class T>
class DenseLeastSquares final : public StagedPlan<T> {
 public:
  explicit DenseLeastSquares(const Problem& problem)
      : rows_(static_cast<std::ptrdiff_t>(input_length(problem))),
        taps_(static_cast<std::ptrdiff_t>(problem.taps)),
        complex_(problem.complex) {}

  // R with the Householder vectors below it, then their coefficients.
  std::size_t prepared_length() const override { return (rows_ + 1) * taps_; }

  void prepare(const T* known_input, T* matrix, T* /*scratch*/) const override {
    for (std::ptrdiff_t k = 0; k < taps_; ++k) {
      const T* end = known_input + rows_;
      std::rotate_copy(known_input, end - (complex_ ? 2 * k : k), end, matrix + k * rows_);
    }
    for (std::ptrdiff_t k = 0; complex_ && 2 * k < taps_; ++k) {
      Complex<T>* const left = as_complex(matrix + k * rows_);
      Complex<T>* const right = as_complex(matrix + (taps_ - 1 - k) * rows_);
      for (std::ptrdiff_t i = 0; i < rows_ / 2; ++i) {
        const Complex<T> a = left[i], b = right[i];
        left[i] = a + times_i(b);
        right[i] = b + times_i(a);
      }
    }
    EigenRealAlgebra<T>::factor_qr(matrix, rows_, taps_, matrix + rows_ * taps_);
  }

  void execute(const Arrays<T>& arrays) const override {
    const T* qr = arrays.operand;
    const T scale = std::abs(qr[0]) * std::sqrt(static_cast<T>(taps_));
    for (std::ptrdiff_t k = 0; k < taps_; ++k) {
      if (!is_safely_positive(std::abs(qr[k * (rows_ + 1)]), scale)) throw_taps_undetermined();
    }
    T* const re = arrays.scratch;
    std::copy_n(arrays.in, rows_, re);
    EigenRealAlgebra<T>::solve_qr(qr, rows_, taps_, qr + rows_ * taps_, re);
    if (!complex_) {
      std::copy_n(re, taps_, arrays.out);
      return;
    }
    T* const im = re + rows_;
    for (std::ptrdiff_t i = 0; i < rows_ / 2; ++i)
      as_complex(im)[i] = times_minus_i(as_complex(arrays.in)[i]);
    EigenRealAlgebra<T>::solve_qr(qr, rows_, taps_, qr + rows_ * taps_, im);
    from_real_form(re, im, taps_, T{1}, arrays.out);
  }

  std::size_t scratch_length() const override { return complex_ ? 2 * rows_ : rows_; }
  std::string describe() const override {
    return "eigen-dense(" + std::to_string(rows_) + " x " + std::to_string(taps_) + ", Householder QR" +
           (complex_ ? " of a real form)" : ")");
  }

 private:
  std::ptrdiff_t rows_;
  std::ptrdiff_t taps_;
  bool complex_;
};

template <class T, class Sample>
class DenseCirculant final : public StagedPlan<T> {
 public:
  explicit DenseCirculant(const Problem& problem)
      : n_(static_cast<std::ptrdiff_t>(problem.n)), matrix_scalars_(scalars_in<T, Sample>(n_ * n_)) {}

  // L and U, then where each row went.
  std::size_t prepared_length() const override { return matrix_scalars_ + n_; }

  void prepare(const T* operand, T* prepared, T* /*scratch*/) const override {
    const auto* column = reinterpret_cast<const Value*>(operand);
    auto* const matrix = reinterpret_cast<Value*>(prepared);
    for (std::ptrdiff_t k = 0; k < n_; ++k)
      std::rotate_copy(column, column + (n_ - k), column + n_, matrix + k * n_);
    EigenAlgebra<Value>::factor_lu(matrix, n_, reinterpret_cast<int*>(prepared + matrix_scalars_));
    if (may_be_singular(operand, prepared)) require_invertible(operand);
  }

  void execute(const Arrays<T>& arrays) const override {
    const SampleArrays<Value> a(arrays);
    EigenAlgebra<Value>::solve_lu(a.taps, n_, reinterpret_cast<const int*>(arrays.operand + matrix_scalars_),
                                  a.x, a.out);
  }

  std::string describe() const override { return plan_node("eigen-dense", n_, "LU"); }

 private:
  using Value = EigenValue<T, Sample>;
  static constexpr std::size_t width = scalars_in<T, Sample>(1);

  /// An eigenvalue near zero leaves a pivot of about N times its size, and none is above the column's sum.
  bool may_be_singular(const T* column, const T* factors) const {
    const auto magnitude = [](const T* z) {
      return double{std::abs(z[0])} + (width == 2 ? std::abs(z[1]) : 0);
    };
    double sum = 0;
    for (std::ptrdiff_t k = 0; k < n_; ++k) sum += magnitude(column + width * k);
    const double suspect = 16 * static_cast<double>(n_) * singular_fraction<T>(n_) * sum;
    for (std::ptrdiff_t k = 0; k < n_; ++k) {
      if (!(magnitude(factors + width * k * (n_ + 1)) > suspect)) return true;
    }
    return false;
  }

  /// Pivots know no frequencies, so the spectrum decides, as it does when a `fixed` solver is planned.
  void require_invertible(const T* column) const {
    const Problem problem = {.kind = Kind::circulant_solve,
                             .n = static_cast<std::size_t>(n_),
                             .complex = width == 2,
                             .fixed = true};
    make_plan<T>(built_in_kernel("via-fft", problem.kind), problem, {.operand = {column, width * problem.n}});
  }

  std::ptrdiff_t n_;
  std::size_t matrix_scalars_;
};

Kernel eigen_dense_kernel(Kind kind, const std::string& summary, Planners planners) {
  return {.name = "eigen-dense",
          .summary = summary,
          .kinds = {kind},
          .features = real_or_complex,
          .planners = std::move(planners),
          .error_epsilons = [](const Problem& p) { return summation_epsilons(size_of(p)); },
          .library = eigen_library()};
}

/// The estimates of a kernel that factors a matrix, at planning if the problem is `fixed`.
Kernel with_factoring(Kernel kernel, double operations_per_entry_and_column) {
  const auto columns = [](const Problem& p) { return static_cast<double>(p.taps != 0 ? p.taps : p.n); };
  const auto scalars = [=](const Problem& p) {
    return columns(p) * static_cast<double>(p.kind == Kind::toeplitz_solve ? p.n : input_length(p));
  };
  const auto factoring = [=](const Problem& p) {
    const bool complex_products = p.complex && p.kind == Kind::circulant_solve;
    return (complex_products ? 2 : 1) * operations_per_entry_and_column * scalars(p) * columns(p);
  };
  kernel.work = [=](const Problem& p) {
    return (p.complex ? 8 : 4) * scalars(p) + (p.fixed ? 0 : factoring(p));
  };
  kernel.planning_seconds = [=](const Problem& p) { return p.fixed ? 2e-10 * factoring(p) : 0; };
  kernel.memory_bytes = [=](const Problem& p) { return scalars(p) * scalar_bytes(p); };
  return kernel;
}

template <template <class> class Stages>
Planners dense_planners() {
  return {plan_from_problem<Stages<float>, float>, plan_from_problem<Stages<double>, double>, nullptr};
}

template <template <class, class> class Stages>
Planners dense_sample_planners() {
  return {plan_for_samples<Stages, float>, plan_for_samples<Stages, double>, nullptr};
}

}  // namespace

Kernel eigen_toeplitz_kernel() {
  Kernel kernel = eigen_dense_kernel(Kind::toeplitz, "Eigen's dense matrix times a vector",
                                     dense_sample_planners<DenseToeplitzProduct>());
  kernel.work = product_sum_work;
  return kernel;
}

Kernel eigen_cholesky_kernel() {
  return with_factoring(eigen_dense_kernel(Kind::toeplitz_solve, "Eigen's dense Cholesky factorisation",
                                           dense_planners<DenseCholesky>()),
                        1.0 / 3);
}

Kernel eigen_qr_kernel() {
  return with_factoring(eigen_dense_kernel(Kind::filter_fit, "Eigen's dense Householder QR",
                                           dense_planners<DenseLeastSquares>()),
                        2);
}

Kernel eigen_lu_kernel() {
  Kernel kernel =
      eigen_dense_kernel(Kind::circulant_solve, "Eigen's dense LU factorisation with partial pivoting",
                         dense_sample_planners<DenseCirculant>());
  // A well-conditioned matrix is nearly orthogonal, and elimination lets the entries of those grow up to
  // about N.
  kernel.error_epsilons = [](const Problem& p) { return 8 + size_of(p); };
  return with_factoring(std::move(kernel), 2.0 / 3);
}

}  // namespace twiddle::reference
