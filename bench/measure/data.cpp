#include "bench/measure/data.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "bench/problems/measures.h"
#include "reference/conv/columns.h"
#include "reference/valid_spectrum.h"

namespace twiddle::bench {
namespace {

/// The standard fixes the engine's output but not a distribution's, so the scaling is done here.
template <class T>
std::vector<T> uniform_noise(std::size_t length, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::vector<T> values(length);
  for (T& value : values) value = static_cast<T>(static_cast<std::int64_t>(engine())) * T(0x1p-63);
  return values;
}

/// The power of two that brings samples into range, or 0 if they are in range already.
template <class T>
int scaling_exponent(const Problem& problem, const std::vector<double>& samples) {
  using Limits = std::numeric_limits<T>;
  double peak = 0;
  for (const double value : samples) peak = std::max(peak, std::abs(value));
  // Sums grow and shrink by the number of terms, and inside a convolution by its square. Rounding errors must
  // be normal numbers too.
  const auto terms =
      static_cast<double>(samples.size() + operand_length(problem)) / static_cast<double>(problem.batch);
  double highest = Limits::max() / (4 * terms * terms);
  double lowest = Limits::min() * terms / Limits::epsilon();
  if (is_solver(problem.kind)) {  // Solvers form sums of squares.
    highest = std::sqrt(highest);
    lowest = std::sqrt(lowest / Limits::epsilon());
  }
  return peak == 0 || (peak >= lowest && peak <= highest) ? 0 : -std::ilogb(peak);
}

template <class T>
std::string note_on_samples(const Problem& problem, const std::vector<double>& samples) {
  const std::string precision(name(problem.precision));
  const bool has_subnormals = std::any_of(samples.begin(), samples.end(), [](double value) {
    return std::fpclassify(static_cast<T>(value)) == FP_SUBNORMAL;
  });
  if (const int exponent = scaling_exponent<T>(problem, samples); exponent != 0) {
    return "the input is too " + std::string(exponent < 0 ? "large" : "small") + " for " + precision +
           (exponent > 0 ? ", where its results would be subnormal" : "") +
           ", so it is checked and timed scaled by a power of two";
  }
  if (!has_subnormals) return "";
  return "the input has subnormal numbers in " + precision + ", on which many CPUs are far slower";
}

}  // namespace

template <class T>
std::vector<T> noise_input(const Problem& problem, std::uint64_t seed) {
  std::vector<T> values = uniform_noise<T>(input_length(problem), seed);
  reference::make_valid_spectrum<T>(problem, values);
  return values;
}

template <class T>
std::vector<T> noise_operand(const Problem& problem, std::uint64_t seed) {
  if (problem.kind == Kind::toeplitz_solve || problem.kind == Kind::circulant_solve) {
    const auto make =
        problem.kind == Kind::toeplitz_solve ? reference::definite_column : reference::invertible_column;
    const std::vector<long double> column = make(problem.n, seed, problem.complex);
    return {column.begin(), column.end()};
  }
  std::vector<T> values = uniform_noise<T>(operand_length(problem), ~seed);
  const std::size_t width = problem.complex ? 2 : 1;
  const std::size_t taps = values.size() / width;
  for (std::size_t k = 0; problem.symmetric && k < taps / 2; ++k) {
    std::copy_n(&values[k * width], width, &values[(taps - 1 - k) * width]);
  }
  return values;
}

template <class T>
std::vector<T> pattern_input(const Problem& problem, Input pattern) {
  // As loud as 16-bit audio, and a power of two, so that its plain sums are exact.
  constexpr T loud = 0x1p15;
  std::vector<T> values(input_length(problem), pattern == Input::constant ? loud : 0);
  if (pattern == Input::impulse) values[values.size() / 6 * 2] = 1;
  reference::make_valid_spectrum<T>(problem, values);
  return values;
}

template <class T>
std::vector<T> recorded_input(const Problem& problem, const RecordedSamples& samples) {
  const std::vector<double> taken = samples(input_length(problem), has_complex_input(problem));
  const int exponent = scaling_exponent<T>(problem, taken);
  std::vector<T> values(taken.size());
  for (std::size_t i = 0; i < taken.size(); ++i) values[i] = static_cast<T>(std::ldexp(taken[i], exponent));
  reference::make_valid_spectrum<T>(problem, values);
  return values;
}

std::string recording_note(const Problem& problem, const RecordedSamples& samples) {
  const std::vector<double> taken = samples(input_length(problem), has_complex_input(problem));
  return problem.precision == Precision::f32 ? note_on_samples<float>(problem, taken)
                                             : note_on_samples<double>(problem, taken);
}

template std::vector<float> pattern_input(const Problem&, Input);
template std::vector<double> pattern_input(const Problem&, Input);
template std::vector<float> noise_input(const Problem&, std::uint64_t);
template std::vector<double> noise_input(const Problem&, std::uint64_t);
template std::vector<float> noise_operand(const Problem&, std::uint64_t);
template std::vector<double> noise_operand(const Problem&, std::uint64_t);
template std::vector<float> recorded_input(const Problem&, const RecordedSamples&);
template std::vector<double> recorded_input(const Problem&, const RecordedSamples&);

}  // namespace twiddle::bench
