#include <complex>
#include <numbers>

#include "reference/conv/columns.h"
#include "tests/conv/support.h"

namespace twiddle::conv_test {
namespace {

Problem circulant_of(std::size_t n, bool complex = false, bool fixed = false) {
  return {.kind = Kind::circulant_solve, .n = n, .complex = complex, .fixed = fixed};
}

Values circular_product(const Problem& p, const Values& x, const Values& column) {
  return reference::oracle(
      {.kind = Kind::conv, .n = p.n, .taps = p.n, .mode = ConvMode::circular, .complex = p.complex}, x,
      column);
}

template <class T>
void expect_circulant_undone(const Problem& problem) {
  const Values column = rounded_to<T>(reference::invertible_column(problem.n, problem.n, problem.complex));
  const Values x = noise(input_length(problem), 1);
  const Values b = circular_product(problem, x, column);
  EXPECT_LT(distance(reference::oracle(problem, b, column), x), 1e-17 * norm(x)) << to_string(problem);
  for (const Kernel* kernel : kernels_for(problem, problem.n < 130)) {
    // The condition number is at most 4.
    EXPECT_LE(distance(run<T>(*kernel, problem, b, column), x),
              4 * allowed_error<T>(*kernel, problem) * norm(x))
        << to_string(problem) << " " << kernel->name << " in " << 8 * sizeof(T) << " bits";
  }
}

TEST(CirculantSolve, UndoesACircularConvolution) {
  std::vector<std::size_t> sizes = {64, 97, 128, 1000, 1009};
  for (std::size_t n = 1; n <= 34; ++n) sizes.push_back(n);
  for (const std::size_t n : sizes) {
    for (const bool complex : {false, true}) {
      expect_circulant_undone<double>(circulant_of(n, complex, n % 3 == 0));
      expect_circulant_undone<float>(circulant_of(n, complex, n % 3 == 1));
    }
  }
}

TEST(CirculantSolve, EveryInstructionSetSolves) {
  const Problem problem = circulant_of(100, false, true);
  const Values exact = rounded_to<double>(reference::invertible_column(100, 1));
  const Values b = noise(100, 1);
  const std::vector<double> column(exact.begin(), exact.end()), in(b.begin(), b.end());
  for (const Isa isa : available_isas()) {
    const auto plan = make_plan<double>(built_in_kernel("simd", problem.kind), problem, {isa, column});
    std::vector<double> x(100), scratch(plan->scratch_length());
    plan->execute({in.data(), x.data(), scratch.data()});
    EXPECT_LT(reference::solver_residual(problem, b, exact, Values(x.begin(), x.end())), 1e-15) << name(isa);
    EXPECT_EQ(plan->describe().starts_with("no-vector-code"), isa == Isa::scalar);
  }
}

TEST(CirculantSolve, TheResidualSeesAnErrorInOneValue) {
  const Problem problem = circulant_of(50, true);
  const Values column = reference::invertible_column(50, 1, true), b = noise(100, 1);
  Values x = reference::oracle(problem, b, column);
  EXPECT_LT(reference::solver_residual(problem, b, column, x), 1e-18);
  x[31] += 1e-6 * norm(x);
  EXPECT_GT(reference::solver_residual(problem, b, column, x), 1e-6 / 8);
  EXPECT_NEAR(reference::solver_residual(problem, b, column, Values(100)), 1, 1e-15);
  x[31] = INFINITY;
  EXPECT_TRUE(std::isnan(reference::solver_residual(problem, b, column, x)));
  EXPECT_THROW(reference::oracle(circulant_of(2), Values{1, 2}, Values{1, 1}), std::domain_error);
}

TEST(CirculantSolve, TheScaleOfTheDataDoesNotMatter) {
  for (const long double factor : {1e-30L, 1e-15L, 1e15L, 1e30L}) {
    expect_small_residuals<float>(circulant_of(50), noise(50, 1),
                                  scaled(reference::invertible_column(50, 1), factor));
  }
  expect_small_residuals<double>(circulant_of(50), noise(50, 1),
                                 scaled(reference::invertible_column(50, 1), 1e200L));
}

/// 1 - (1 - gap) exp(2 pi i frequency / n) / z, whose spectrum comes within `gap` of zero there.
Values complex_notch(std::size_t n, std::size_t frequency, long double gap) {
  const auto zero = std::polar(1 - gap, 2 * std::numbers::pi_v<long double> * frequency / n);
  Values column = {1, 0, -zero.real(), -zero.imag()};
  column.resize(2 * n);
  return column;
}

TEST(CirculantSolve, ASingularOperandIsAnErrorThatNamesTheFrequency) {
  const auto expect = [](bool complex, const Values& column, const std::string& words) {
    for (const bool fixed : {false, true}) {
      const Problem problem = circulant_of(column.size() / (complex ? 2 : 1), complex, fixed);
      for (const Kernel* kernel : kernels_for(problem)) {
        for (const auto failure : {failure_of<float>, failure_of<double>}) {
          const std::string text = failure(*kernel, problem, noise(column.size(), 1), column);
          EXPECT_NE(text.find(words), std::string::npos) << kernel->name << ": " << text;
        }
        const std::vector<double> operand(column.begin(), column.end());
        if (fixed) {
          EXPECT_THROW(make_plan<double>(*kernel, problem, {.operand = operand}), NumericalError);
        }
      }
    }
  };
  expect(false, {0}, "frequency 0 of 1");
  expect(false, Values(40), "frequency 0 of 40");
  expect(false, {1, -1, 0, 0, 0}, "frequency 0 of 5");
  expect(false, {1e-25, 1e-25, 0, 0, 0, 0}, "frequency 3 of 6 (0.5 cycles");
  expect(false, {1, 1, 1, 0, 0, 0, 0, 0, 0}, "frequency 3 of 9");
  expect(true, complex_notch(101, 77, 0), "frequency 77 of 101");
  expect(false, {1, NAN, 0}, "not finite");
  expect(true, {1, 0, 0, INFINITY}, "not finite");
}

TEST(CirculantSolve, TheThresholdIsNEpsilonsOfThePeak) {
  // The peak is 2, so the threshold is 2.8e-14.
  const Problem problem = circulant_of(64, true);
  for (const Kernel* kernel : kernels_for(problem)) {
    EXPECT_NE(failure_of<double>(*kernel, problem, noise(128, 1), complex_notch(64, 5, 2e-14L)), "")
        << kernel->name;
  }
  expect_small_residuals<double>(problem, noise(128, 1), complex_notch(64, 5, 4e-14L));
  expect_small_residuals<float>(problem, noise(128, 1), complex_notch(64, 5, 4e-6L));
}

TEST(CirculantSolve, FixedSavesOneTransformInThree) {
  const auto operations = [](bool fixed) {
    return counted_operations(built_in_kernel("via-fft", Kind::circulant_solve),
                              circulant_of(1024, false, fixed), noise(1024, 1),
                              reference::invertible_column(1024, 1));
  };
  EXPECT_NEAR(operations(true) / operations(false), 2.0 / 3, 0.03);
}

}  // namespace
}  // namespace twiddle::conv_test
