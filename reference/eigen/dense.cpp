// A transform as its matrix times the signals, by Eigen's dense products.
#include <algorithm>
#include <cmath>
#include <complex>
#include <type_traits>

#include "kernels/core/roots.h"
#include "reference/aligned.h"
#include "reference/eigen/library.h"
#include "reference/eigen/linear_algebra.h"
#include "reference/eigen/transforms.h"

namespace twiddle::reference {
namespace {

/// Entry (j, k) of a DCT, DST or MDCT is a multiple of the cosine or sine of
/// pi (2j + output_shift) (2k + input_shift) / (4 half_period).
struct DenseAngles {
  std::size_t half_period;
  std::size_t output_shift;
  std::size_t input_shift;
};

DenseAngles dense_angles(Kind kind, std::size_t n) {
  if (kind == Kind::mdct) return {n, 1, n + 1};
  if (kind == Kind::imdct) return {n, n + 1, 1};
  const bool sine = traits_of(kind).group == KindGroup::sine;
  const int type = traits_of(kind).type;
  const std::size_t whole = sine ? 2 : 0;
  const std::size_t type_one_period = sine ? n + 1 : n - 1;
  return {type == 1 ? type_one_period : n, type >= 3 ? 1 : whole, type % 2 == 0 ? 1 : whole};
}

template <class T>
std::vector<std::complex<T>> root_table(std::size_t order) {
  const Roots roots(order);
  std::vector<std::complex<T>> table(order);
  for (std::size_t k = 0; k < order; ++k) {
    const Complex<T> root = roots.at<T>(k);
    table[k] = {root.re, root.im};
  }
  return table;
}

/// Value is T, or std::complex<T> for fft and ifft.
template <class T, class Value>
class DenseTransformPlan final : public Plan<T> {
 public:
  template <class Entry>
  DenseTransformPlan(const Problem& problem, const Entry& entry)
      : signals_(static_cast<std::ptrdiff_t>(problem.batch)),
        rows_(values_in(output_length(problem))),
        columns_(values_in(input_length(problem))),
        matrix_(aligned_array<T>(rows_ * columns_ * (std::is_same_v<T, Value> ? 1 : 2))) {
    auto* next = reinterpret_cast<Value*>(matrix_.get());
    for (std::ptrdiff_t k = 0; k < columns_; ++k) {
      for (std::ptrdiff_t j = 0; j < rows_; ++j) *next++ = entry(j, k);
    }
  }

  void execute(const Arrays<T>& arrays) const override {
    const auto* matrix = reinterpret_cast<const Value*>(matrix_.get());
    const auto* in = reinterpret_cast<const Value*>(arrays.in);
    auto* const out = reinterpret_cast<Value*>(arrays.out);
    if (signals_ == 1) return EigenAlgebra<Value>::times_vector(matrix, rows_, columns_, rows_, in, out);
    EigenAlgebra<Value>::times_matrix(matrix, rows_, columns_, in, signals_, out);
  }

  std::string describe() const override {
    return "eigen-dense(" + std::to_string(rows_) + " x " + std::to_string(columns_) + ")";
  }

 private:
  std::ptrdiff_t values_in(std::size_t scalars) const {
    return static_cast<std::ptrdiff_t>(scalars * sizeof(T) / sizeof(Value)) / signals_;
  }

  std::ptrdiff_t signals_;
  std::ptrdiff_t rows_;
  std::ptrdiff_t columns_;
  AlignedArray<T> matrix_;
};

template <class T>
PlanPtr<T> plan_dense_fourier(const Problem& problem) {
  const std::size_t n = problem.n;
  const std::vector<std::complex<T>> roots = root_table<T>(n);
  if (problem.kind == Kind::fft || problem.kind == Kind::ifft) {
    return std::make_unique<DenseTransformPlan<T, std::complex<T>>>(
        problem, [&](std::size_t j, std::size_t k) {
          return problem.kind == Kind::fft ? roots[j * k % n] : std::conj(roots[j * k % n]);
        });
  }
  // irfft is rfft's transpose, with each bin that has a mirror image counted twice.
  return std::make_unique<DenseTransformPlan<T, T>>(problem, [&](std::size_t j, std::size_t k) {
    const bool inverse = problem.kind == Kind::irfft;
    const std::size_t part = inverse ? k : j;
    const std::complex<T> root = roots[part / 2 * (inverse ? j : k) % n];
    const T weight = inverse && part / 2 * 2 % n != 0 ? 2 : 1;
    return weight * (part % 2 == 0 ? root.real() : root.imag());
  });
}

template <class T>
PlanPtr<T> plan_dense_sinusoids(const Problem& problem) {
  const DenseAngles angles = dense_angles(problem.kind, problem.n);
  const std::vector<std::complex<T>> roots = root_table<T>(8 * angles.half_period);
  const bool trig = is_trig(problem.kind);
  const bool sine = traits_of(problem.kind).group == KindGroup::sine;
  return std::make_unique<DenseTransformPlan<T, T>>(problem, [&](std::size_t j, std::size_t k) {
    const std::size_t position = 2 * k + angles.input_shift;
    const std::complex<T> root = roots[(2 * j + angles.output_shift) * position % roots.size()];
    const T weight = trig && position != 0 && position != 2 * angles.half_period ? 2 : 1;
    return weight * (sine ? -root.imag() : root.real());
  });
}

/// The real scalars in the matrix.
double dense_scalars(const Problem& problem) {
  const auto n = static_cast<double>(problem.n);
  const KindGroup group = traits_of(problem.kind).group;
  return (group == KindGroup::complex_dft || group == KindGroup::lapped ? 2 : 1) * n * n;
}

}  // namespace

Kernel eigen_dense_transform_kernel() {
  Kernel kernel{
      .name = "eigen-dense",
      .summary = "the transform's matrix times the signal, by Eigen",
      .features = {.batch = Support::native},
      .planners = uncounted_planners([]<class T>(const Problem& problem, const PlanOptions<T>&) {
        return is_fourier(problem.kind) ? plan_dense_fourier<T>(problem) : plan_dense_sinusoids<T>(problem);
      }),
      .work = [](const Problem& p) { return 4 * dense_scalars(p) * static_cast<double>(p.batch); },
      .planning_seconds = [](const Problem& p) { return 1e-8 * dense_scalars(p); },
      .memory_bytes =
          [](const Problem& p) { return dense_scalars(p) * (p.precision == Precision::f32 ? 4 : 8); },
      .error_epsilons = [](const Problem& p) { return 4 + std::sqrt(static_cast<double>(p.n)); },
      .library = eigen_library(),
  };
  std::copy_if(all_kinds().begin(), all_kinds().end(), std::back_inserter(kernel.kinds),
               [](Kind kind) { return is_transform(kind) && computed_as(kind) == kind; });
  return kernel;
}

}  // namespace twiddle::reference
