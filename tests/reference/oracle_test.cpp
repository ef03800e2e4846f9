// The oracle against the definitions, written out as plain sums.
#include <complex>
#include <numbers>

#include "reference/valid_spectrum.h"
#include "tests/kernels/random_shapes.h"
#include "tests/reference/agreement.h"

namespace twiddle::reference {
namespace {

using Value = std::complex<long double>;
using Values = std::vector<Value>;

constexpr long double wide_epsilon = std::numeric_limits<long double>::epsilon();

/// exp(i pi numerator / denominator)
Value turn(std::size_t numerator, std::size_t denominator) {
  return std::polar(1.0L, std::numbers::pi_v<long double> * (numerator % (2 * denominator)) / denominator);
}

Values as_values(const Exact& scalars, bool complex) {
  Values values;
  for (std::size_t k = 0; k < scalars.size(); k += complex ? 2 : 1)
    values.emplace_back(scalars[k], complex ? scalars[k + 1] : 0);
  return values;
}

Exact as_scalars(const Values& values, bool complex) {
  Exact scalars;
  for (const Value& value : values) {
    scalars.push_back(value.real());
    if (complex) scalars.push_back(value.imag());
  }
  return scalars;
}

/// Output k's coefficient of input j in the unscaled transform. irfft is the real part of its sum.
Value unscaled_entry(Kind kind, std::size_t n, std::size_t k, std::size_t j) {
  const auto unless = [](bool single) { return single ? 1.0L : 2.0L; };
  // clang-format off
  switch (kind) {
    case Kind::ifft:  return turn(2 * j * k, n);
    case Kind::irfft: return unless(j == 0 || 2 * j == n) * turn(2 * j * k, n);
    case Kind::dct1:  return unless(j == 0 || j == n - 1) * turn(j * k, n - 1).real();
    case Kind::dct2:  return 2 * turn(k * (2 * j + 1), 2 * n).real();
    case Kind::dct3:  return unless(j == 0) * turn((2 * k + 1) * j, 2 * n).real();
    case Kind::dct4:  return 2 * turn((2 * k + 1) * (2 * j + 1), 4 * n).real();
    case Kind::dst1:  return 2 * turn((k + 1) * (j + 1), n + 1).imag();
    case Kind::dst2:  return 2 * turn((k + 1) * (2 * j + 1), 2 * n).imag();
    case Kind::dst3:  return unless(j == n - 1) * turn((2 * k + 1) * (j + 1), 2 * n).imag();
    case Kind::dst4:  return 2 * turn((2 * k + 1) * (2 * j + 1), 4 * n).imag();
    case Kind::mdct:  return turn((2 * j + 1 + n) * (2 * k + 1), 4 * n).real();
    case Kind::imdct: return turn((2 * k + 1 + n) * (2 * j + 1), 4 * n).real();
    default:          return std::conj(turn(2 * j * k, n));
  }
  // clang-format on
}

Value entry(Kind kind, std::size_t n, Scaling scaling, std::size_t k, std::size_t j) {
  const auto size = static_cast<long double>(n);
  if (const KindTraits& traits = traits_of(kind); is_trig(kind) && traits.inverse) {
    const bool sine = traits.group == KindGroup::sine;
    const Kind other =
        trig_kind(traits.group, traits.type == 2 || traits.type == 3 ? 5 - traits.type : traits.type);
    const long double period = 2 * (traits.type != 1 ? size : sine ? size + 1 : size - 1);
    return entry(other, n, scaling, k, j) / (scaling == Scaling::standard ? period : 1);
  }
  const Value value = unscaled_entry(kind, n, k, j);
  if (scaling != Scaling::ortho)
    return scaling == Scaling::standard && is_inverse(kind) ? value / size : value;
  if (!is_trig(kind)) return value / std::sqrt(size);

  const auto root2_if = [](bool end) { return end ? std::numbers::sqrt2_v<long double> : 1.0L; };
  if (kind == Kind::dct1)
    return value * root2_if(j % (n - 1) == 0) / root2_if(k % (n - 1) == 0) / std::sqrt(2 * size - 2);
  if (kind == Kind::dst1) return value / std::sqrt(2 * size + 2);
  return value * root2_if((kind == Kind::dct3 && j == 0) || (kind == Kind::dst3 && j == n - 1)) /
         root2_if((kind == Kind::dct2 && k == 0) || (kind == Kind::dst2 && k == n - 1)) / std::sqrt(2 * size);
}

Exact transform_by_definition(const Problem& p, const Exact& input) {
  const Values x = as_values(input, has_complex_input(p));
  Values y(output_length(p) / (has_complex_output(p) ? 2 : 1));
  const Shape shape = shape_of(p);
  const Shape inputs = input_shape(p);
  const Shape outputs = output_shape(p);
  const Axes axes = transformed_axes(p);
  const Kind down = p.kind == Kind::rfft ? Kind::fft : (p.kind == Kind::irfft ? Kind::ifft : p.kind);
  const auto coefficient = [&](std::size_t to, std::size_t from) -> Value {
    Value product = 1;
    for (std::size_t axis = shape.size(); axis-- > 0; to /= outputs[axis], from /= inputs[axis]) {
      const std::size_t k = to % outputs[axis];
      const std::size_t j = from % inputs[axis];
      if (std::count(axes.begin(), axes.end(), axis) != 0) {
        product *= entry(axis == axes.back() ? p.kind : down, shape[axis], p.scaling, k, j);
      } else if (k != j) {
        return 0;
      }
    }
    return product;
  };
  const std::size_t signal = x.size() / p.batch;
  for (std::size_t to = 0; to < y.size(); ++to) {
    const std::size_t first = to / (y.size() / p.batch) * signal;
    for (std::size_t from = first; from < first + signal; ++from) y[to] += coefficient(to, from) * x[from];
  }
  return as_scalars(y, has_complex_output(p));
}

Exact conv_by_definition(const Problem& p, const Exact& input, const Exact& operand) {
  const Values x = as_values(input, p.complex);
  const Values taps = as_values(operand, p.complex);
  const auto n = static_cast<long>(p.n);
  const auto count = static_cast<long>(p.taps);
  Values y(output_length(p) / (p.complex ? 2 : 1));
  for (long i = 0; i < std::ssize(y); ++i) {
    for (long k = 0; k < count; ++k) {
      long j = i - k;
      if (p.mode == ConvMode::same) j += (count - 1) / 2;
      if (p.mode == ConvMode::valid) j += std::min(n, count) - 1;
      if (p.mode == ConvMode::circular) j = (j % n + n) % n;
      if (p.mode == ConvMode::reflect) {
        for (j += count / 2; j < 0 || j >= n;) j = j < 0 ? -1 - j : 2 * n - 1 - j;
      }
      if (j >= 0 && j < n) y[i] += taps[k] * x[j];
    }
  }
  return as_scalars(y, p.complex);
}

void expect_close(const Problem& problem, const Exact& answer, const Exact& expected,
                  long double epsilons = 32) {
  ASSERT_EQ(answer.size(), expected.size()) << to_string(problem);
  EXPECT_LE(relative_error(answer.data(), expected), epsilons * wide_epsilon) << to_string(problem);
}

TEST(Oracle, TransformsMatchTheirDefinitionsWithEveryOption) {
  for (const Kind kind : all_kinds()) {
    if (!is_transform(kind) || computed_as(kind) != kind) continue;
    std::vector<Problem> problems;
    for (const std::size_t n : {1, 2, 5, 6}) {
      for (const Problem& problem : transform_variants(kind, n)) problems.push_back(problem);
    }
    for (const std::size_t n : {16, 47, 53, 55, 106, 128, 210}) problems.push_back({kind, n});
    for (const Problem& problem : problems) {
      const Exact input = noise(input_length(problem), 3);
      expect_close(problem, oracle(problem, input), transform_by_definition(problem, input));
    }
  }
}

TEST(Oracle, AnyShapeAndAxesMatchTheDefinitions) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 250; ++trial) {
    const Problem problem = test::random_transform(random, 60);
    const Exact input = noise(input_length(problem), trial);
    const Exact answer = oracle(problem, input);
    expect_close(problem, answer, transform_by_definition(problem, input));
    const std::vector<double> narrow(input.begin(), input.end());
    EXPECT_EQ(oracle_of<double>(problem, narrow), oracle(problem, Exact(narrow.begin(), narrow.end())));
  }
}

TEST(Oracle, AValidSpectrumIsThatOfItsOwnInverse) {
  for (const Axes& axes : {Axes{}, Axes{0, 1}, Axes{0, 2}, Axes{1, 2}}) {
    for (const Shape& shape : {Shape{4, 3, 6}, Shape{5, 2, 3}, Shape{2, 4, 1}}) {
      Problem problem = with_shape({.kind = Kind::irfft, .batch = 2, .axes = axes}, shape);
      Exact spectrum = noise(input_length(problem), 5);
      make_valid_spectrum<long double>(problem, spectrum);
      const Exact samples = oracle(problem, spectrum);
      problem.kind = Kind::rfft;
      expect_close(problem, oracle(problem, samples), spectrum);
    }
  }
}

// A shifted impulse has a closed form, so sizes far beyond a plain sum can be checked in every bin.
TEST(Oracle, KeepsLongDoubleAccuracyAtLargeAndPrimeSizes) {
  for (const std::size_t n : {11182, 65539, 1 << 17}) {
    const Problem problem{Kind::fft, n};
    const std::size_t delay = n / 3;
    Exact input(2 * n);
    input[2 * delay] = 1;
    Values expected(n);
    for (std::size_t k = 0; k < n; ++k) expected[k] = std::conj(turn(2 * delay * k, n));
    expect_close(problem, oracle(problem, input), as_scalars(expected, true), 8);
  }
}

TEST(Oracle, ConvolutionsMatchTheirDefinitionsInEveryMode) {
  for (const std::size_t n : {1, 2, 7, 60, 900}) {
    for (const std::size_t taps : {1, 2, 5, 49, 130}) {
      for (const Problem& problem : conv_variants(n, taps)) {
        if (problem.fixed) continue;
        const Exact input = noise(input_length(problem), 4);
        const Exact operand = noise(operand_length(problem), 5);
        expect_close(problem, oracle(problem, input, operand), conv_by_definition(problem, input, operand));
      }
    }
  }
}

TEST(Oracle, ToeplitzProductsMatchTheMatrix) {
  for (const std::size_t rows : {1, 3, 200}) {
    for (const std::size_t n : {1, 4, 70}) {
      const Problem problem{Kind::toeplitz, n, rows};
      const Exact x = noise(n, 6);
      const Exact lags = noise(rows + n - 1, 7);
      Exact expected(rows);
      for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < n; ++j) expected[i] += lags[i + n - 1 - j] * x[j];
      }
      expect_close(problem, oracle(problem, x, lags), expected);
    }
  }
}

TEST(Oracle, GivesTheWorkedValues) {
  const auto expect = [](const Problem& problem, const Exact& input, const Exact& operand,
                         const Exact& values) {
    expect_close(problem, oracle(problem, input, operand), values, 1e-7L / wide_epsilon);
  };
  const Exact ramp = {1, 2, 3, 4};
  expect({Kind::rfft, 4}, ramp, {}, {10, 0, -2, 2, -2, 0});
  expect({Kind::dct1, 4}, ramp, {}, {15, -4, 0, -1});
  expect({.kind = Kind::dct2, .n = 4, .scaling = Scaling::ortho}, ramp, {}, {5, -2.2304425, 0, -0.15851267});
  expect({Kind::dct4, 4}, ramp, {}, {10.18159298, -9.44669561, 5.01029817, -4.68956486});
  expect({Kind::dst1, 4}, ramp, {}, {15.38841769, -6.8819096, 3.63271264, -1.62459848});
  expect({.kind = Kind::conv, .n = 2, .taps = 4, .mode = ConvMode::same}, {1, 2}, ramp, {4, 7});
  expect({.kind = Kind::conv, .n = 4, .taps = 3, .mode = ConvMode::reflect}, ramp, {0.25, 0.5, 0.25},
         {1.25, 2, 3, 3.75});
  expect({Kind::toeplitz_solve, 3}, {1, 2, 3}, {4, 1, 0.5}, {0.08928571, 0.3125, 0.66071429});
}

TEST(Oracle, SolvesAToeplitzSystemAndScoresAnswersByResidual) {
  const std::size_t n = 100;
  const Problem problem{Kind::toeplitz_solve, n};
  Exact column(n);
  for (std::size_t k = 0; k < n; ++k) column[k] = std::pow(0.5L, k);
  Exact x = noise(n, 8);
  Exact b(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) b[i] += column[std::max(i, j) - std::min(i, j)] * x[j];
  }
  expect_close(problem, oracle(problem, b, column), x);
  EXPECT_LT(solver_residual(problem, b, column, x), 4 * wide_epsilon);
  EXPECT_NEAR(solver_residual(problem, b, column, Exact(n)), 1, 1e-15);
  x[7] += 1e-6L;
  EXPECT_GT(solver_residual(problem, b, column, x), 2e-8L);
  x[7] = std::numeric_limits<long double>::infinity();
  EXPECT_TRUE(std::isnan(solver_residual(problem, b, column, x)));
  EXPECT_THROW(oracle({Kind::toeplitz_solve, 2}, Exact{1, 1}, Exact{1, 2}), std::domain_error);
}

TEST(Oracle, AFittedFilterLeavesAResidualOrthogonalToEveryShiftOfTheInput) {
  const Problem problem{.kind = Kind::filter_fit, .n = 300, .taps = 60};
  const Exact known_input = noise(problem.n, 9);
  const Exact known_output = noise(problem.n, 10);
  Exact taps = oracle(problem, known_output, known_input);
  const Exact fitted = conv_by_definition(
      {.kind = Kind::conv, .n = problem.n, .taps = problem.taps, .mode = ConvMode::circular}, known_input,
      taps);
  for (std::size_t lag = 0; lag < problem.taps; ++lag) {
    long double product = 0;
    for (std::size_t i = 0; i < problem.n; ++i) {
      product += (known_output[i] - fitted[i]) * known_input[(i + problem.n - lag) % problem.n];
    }
    EXPECT_LT(std::abs(product), 300 * wide_epsilon);
  }
  EXPECT_LT(solver_residual(problem, known_output, known_input, taps), 4 * wide_epsilon);
  taps[3] += 1e-6L;
  EXPECT_GT(solver_residual(problem, known_output, known_input, taps), 1e-7L);
}

TEST(Oracle, RefusesArraysOfTheWrongLength) {
  EXPECT_THROW(oracle({Kind::fft, 4}, Exact(4)), std::invalid_argument);
  EXPECT_THROW(oracle({.kind = Kind::conv, .n = 4, .taps = 2}, Exact(4)), std::invalid_argument);
}

}  // namespace
}  // namespace twiddle::reference
