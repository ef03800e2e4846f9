#include "reference/conv/columns.h"
#include "tests/conv/support.h"

namespace twiddle::conv_test {
namespace {

Problem system_of(std::size_t n, bool fixed = false) {
  return {.kind = Kind::toeplitz_solve, .n = n, .fixed = fixed};
}

Problem fit_of(std::size_t n, std::size_t taps, bool fixed = false) {
  return {.kind = Kind::filter_fit, .n = n, .taps = taps, .fixed = fixed};
}

template <class Function>
Values tabulated(std::size_t n, const Function& function) {
  Values values(n);
  for (std::size_t k = 0; k < n; ++k) values[k] = function(static_cast<long double>(k));
  return values;
}

Problem as_complex_problem(Problem problem) {
  problem.complex = true;
  return problem;
}

/// The column of a matrix with the same eigenvalues: lag k is turned by k radians.
Values modulated(const Values& column) {
  Values turned;
  for (std::size_t k = 0; k < column.size(); ++k) {
    turned.insert(turned.end(), {column[k] * std::cos(k * 1.0L), column[k] * std::sin(k * 1.0L)});
  }
  return turned;
}

TEST(ToeplitzSolve, WorkedValue) {
  for (const Kernel* kernel : kernels_for(system_of(3))) {
    const Values x = run<double>(*kernel, system_of(3), {1, 2, 3}, {4, 1, 0.5});
    EXPECT_LT(distance(x, {0.08928571, 0.3125, 0.66071429}), 1e-8) << kernel->name;
  }
}

TEST(ToeplitzSolve, WorkedHermitianValue) {
  // | 2  -i |  | 1 + i |   | 2       |
  // | i   2 |  | 2     | = | 3 + i   |
  const Problem problem = as_complex_problem(system_of(2));
  const Values b = {2, 0, 3, 1}, column = {2, 0, 0, 1}, x = {1, 1, 2, 0};
  EXPECT_LT(distance(reference::oracle(problem, b, column), x), 1e-18);
  for (const Kernel* kernel : kernels_for(problem)) {
    EXPECT_LT(distance(run<double>(*kernel, problem, b, column), x), 1e-14) << kernel->name;
    EXPECT_NE(failure_of(*kernel, problem, b, {2, 0.01, 0, 1}).find("not Hermitian"), std::string::npos)
        << kernel->name;
  }
}

// The doubling Schur algorithm first halves at 66 unknowns, and again at 130.
TEST(ToeplitzSolve, SeededSystems) {
  std::vector<std::size_t> sizes = {65, 66, 67, 97, 129, 130, 256, 1009};
  for (std::size_t n = 1; n <= 40; ++n) sizes.push_back(n);
  for (const std::size_t n : sizes) {
    for (const bool complex : {false, true}) {
      const Values column = reference::definite_column(n, n, complex);
      const Values b = noise(column.size(), 1);
      Problem problem = {.kind = Kind::toeplitz_solve, .n = n, .complex = complex, .fixed = n % 2 == 0};
      expect_small_residuals<double>(problem, b, column, n < 200);
      problem.fixed = !problem.fixed;
      expect_small_residuals<float>(problem, b, column, n < 200);
    }
  }
}

TEST(ToeplitzSolve, IllConditionedSystems) {
  constexpr std::size_t n = 200;
  Values second_difference(n);
  second_difference[0] = 2;
  second_difference[1] = -1;
  const Values near_constant = tabulated(n, [](long double k) { return std::pow(0.99999L, k); });
  const Values gaussian = tabulated(n, [](long double k) { return std::exp(-k * k / 7); });
  // Their condition numbers are about 2e4, 4e7 and 2e7.
  for (const Values& column : {second_difference, near_constant, gaussian}) {
    expect_small_residuals<double>(system_of(n), noise(n, 1), column);
    expect_small_residuals<double>(as_complex_problem(system_of(n)), noise(2 * n, 1), modulated(column),
                                   false);
  }
  expect_small_residuals<float>(system_of(n), noise(n, 1), second_difference);
}

TEST(ToeplitzSolve, TheScaleOfTheDataDoesNotMatter) {
  const Values column = reference::definite_column(50, 1);
  for (const long double factor : {1e-25L, 1e25L}) {
    expect_small_residuals<float>(system_of(50), scaled(noise(50, 1), factor), column);
    expect_small_residuals<float>(system_of(50), noise(50, 1), scaled(column, factor));
  }
  for (const Kernel* kernel : kernels_for(system_of(50))) {
    EXPECT_EQ(run<double>(*kernel, system_of(50), Values(50), column), Values(50)) << kernel->name;
  }
}

TEST(ToeplitzSolve, AMatrixThatIsNotDefiniteIsAnError) {
  const Values singular = tabulated(30, [](long double k) { return std::cos(k); });
  // The last has a definite nearest circulant, so only the iteration can find it out.
  for (const Values& column : {Values{0}, Values{-1}, Values{-4, 1}, Values{1, 2}, Values{1, 1, 1}, singular,
                               Values{1, NAN, 0}, Values{1, 0, 0, 0, 0, 1.5}}) {
    for (const Problem& problem : {system_of(column.size()), system_of(column.size(), true),
                                   as_complex_problem(system_of(column.size()))}) {
      const Values operand = problem.complex ? modulated(column) : column;
      for (const Kernel* kernel : kernels_for(problem)) {
        EXPECT_NE(
            failure_of(*kernel, problem, noise(operand.size(), 1), operand).find("not positive definite"),
            std::string::npos)
            << to_string(problem) << " " << kernel->name;
      }
    }
  }
}

TEST(ToeplitzSolve, TheDirectSolversNameTheFirstBlockThatIsNotDefinite) {
  for (const std::size_t lag : {1, 64, 65, 150, 299}) {
    Values column = reference::definite_column(300, 1);
    column[lag] = 3;
    for (const char* name : {"levinson", "superfast"}) {
      const std::string failure =
          failure_of(built_in_kernel(name, Kind::toeplitz_solve), system_of(300), noise(300, 1), column);
      EXPECT_NE(failure.find("order " + std::to_string(lag + 1) + " "), std::string::npos)
          << name << ": " << failure;
    }
  }
}

TEST(ToeplitzSolve, TheSuperfastSolverKeepsItsBoundOrSaysWhyNot) {
  const Kernel& kernel = built_in_kernel("superfast", Kind::toeplitz_solve);
  const Problem problem = system_of(300);
  const Values b = rounded_to<float>(noise(300, 1));
  int failures = 0;
  // The condition number rises from 6 to beyond what a float resolves.
  for (int width = 1; width <= 10; ++width) {
    const Values column =
        rounded_to<float>(tabulated(300, [&](long double k) { return std::exp(-k * k / width); }));
    if (!failure_of<float>(kernel, problem, b, column).empty()) {
      EXPECT_GT(width, 4);
      ++failures;
      continue;
    }
    EXPECT_LE(reference::solver_residual(problem, b, column, run<float>(kernel, problem, b, column)),
              allowed_error<float>(kernel, problem))
        << width;
  }
  EXPECT_GT(failures, 0);
}

TEST(ToeplitzSolve, AnIterationThatStallsIsAnError) {
  // Definite, but the spectrum falls to 3e-13 of its peak, where the circulant does not follow it.
  const Values column = tabulated(1024, [](long double k) { return std::exp(-k * k / 12); });
  const std::string failure =
      failure_of(built_in_kernel("pcg", Kind::toeplitz_solve), system_of(1024), noise(1024, 1), column);
  EXPECT_NE(failure.find("did not converge"), std::string::npos) << failure;
}

TEST(ToeplitzSolve, CountsGrowAsEachMethodPromises) {
  const auto operations = [](const char* name, std::size_t n) {
    return counted_operations(built_in_kernel(name, Kind::toeplitz_solve), system_of(n), noise(n, 1),
                              reference::definite_column(n, 1));
  };
  const Kernel& levinson = built_in_kernel("levinson", Kind::toeplitz_solve);
  for (const std::size_t n : {1, 2, 7, 100}) {
    EXPECT_EQ(operations("levinson", n), levinson.closed_form(system_of(n)).value().total);
    const Problem hermitian = as_complex_problem(system_of(n));
    EXPECT_EQ(
        counted_operations(levinson, hermitian, noise(2 * n, 1), reference::definite_column(n, 1, true)),
        levinson.closed_form(hermitian).value().total);
  }
  if (test::is_sanitized()) return;
  for (const auto& [name, most] : {std::pair{"pcg", 1.25}, {"superfast", 1.4}}) {
    const double slope = std::log2(operations(name, 1 << 14) / operations(name, 1 << 8)) / 6;
    EXPECT_GT(slope, 1) << name;
    EXPECT_LT(slope, most) << name;
  }
}

TEST(FilterFit, RecoversTheTapsThatMadeTheOutput) {
  for (const auto& [n, count] : {std::pair{1, 1}, {2, 1}, {16, 3}, {101, 20}, {1000, 64}}) {
    for (const bool complex : {false, true}) {
      Problem problem = fit_of(n, count, n % 2 == 0);
      problem.complex = complex;
      const Values known = noise(operand_length(problem), 1);
      const Values taps = noise(output_length(problem), 2);
      const Values output = reference::oracle({.kind = Kind::conv,
                                               .n = problem.n,
                                               .taps = problem.taps,
                                               .mode = ConvMode::circular,
                                               .complex = complex},
                                              known, taps);
      EXPECT_LT(distance(reference::oracle(problem, output, known), taps), 1e-16) << to_string(problem);
      for (const Kernel* kernel : kernels_for(problem)) {
        EXPECT_LT(distance(run<double>(*kernel, problem, output, known), taps), 1e-13)
            << to_string(problem) << " " << kernel->name;
      }
    }
  }
}

TEST(FilterFit, EveryPairOfLengthsUpTo40) {
  for (std::size_t n = 1; n <= 40; ++n) {
    for (std::size_t taps = 1; taps <= n && !HasFailure(); ++taps) {
      if (taps > 2 && taps < n && !test::is_swept(n + taps, 7)) continue;
      Problem problem = fit_of(n, taps, taps % 2 == 0);
      problem.complex = (n + taps) % 3 == 0;
      const Values output = noise(input_length(problem), 1), known = noise(input_length(problem), 2);
      expect_small_residuals<double>(problem, output, known);
      if (2 * taps <= n) expect_small_residuals<float>(problem, output, known);
    }
  }
}

TEST(FilterFit, AnInputWithTooFewFrequenciesIsAnError) {
  const Values tone = tabulated(64, [](long double k) { return std::cos(k * std::acos(-1.0L) / 4); });
  for (const Values& known : {Values(64, 0), Values(64, 1), tone}) {
    for (const Kernel* kernel : kernels_for(fit_of(64, 5))) {
      EXPECT_NE(failure_of(*kernel, fit_of(64, 5), noise(64, 1), known).find("does not determine"),
                std::string::npos)
          << kernel->name;
    }
  }
}

}  // namespace
}  // namespace twiddle::conv_test
