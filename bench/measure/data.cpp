#include "bench/measure/data.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "bench/signals/files/signal.h"
#include "reference/conv/definite_column.h"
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

}  // namespace

template <class T>
std::vector<T> noise_input(const Problem& problem, std::uint64_t seed) {
  std::vector<T> values = uniform_noise<T>(input_length(problem), seed);
  reference::make_valid_spectrum<T>(problem, values);
  return values;
}

template <class T>
std::vector<T> noise_operand(const Problem& problem, std::uint64_t seed) {
  if (problem.kind == Kind::toeplitz_solve) {
    const std::vector<long double> column = reference::definite_column(problem.n, seed);
    return {column.begin(), column.end()};
  }
  std::vector<T> values = uniform_noise<T>(operand_length(problem), ~seed);
  const std::size_t width = problem.complex ? 2 : 1;
  for (std::size_t k = 0; problem.symmetric && k < problem.taps / 2; ++k) {
    std::copy_n(&values[k * width], width, &values[(problem.taps - 1 - k) * width]);
  }
  return values;
}

template <class T>
std::vector<T> recorded_input(const Problem& problem, const InputSamples& samples) {
  const std::vector<double> taken = samples.take(input_length(problem), has_complex_input(problem));
  double peak = 0;
  for (const double value : taken) peak = std::max(peak, std::abs(value));
  const int exponent = peak == 0 || (peak > 0x1p-24 && peak < 0x1p16) ? 0 : std::ilogb(peak);
  std::vector<T> values(taken.size());
  for (std::size_t i = 0; i < taken.size(); ++i) values[i] = static_cast<T>(std::ldexp(taken[i], -exponent));
  reference::make_valid_spectrum<T>(problem, values);
  return values;
}

template std::vector<float> noise_input(const Problem&, std::uint64_t);
template std::vector<double> noise_input(const Problem&, std::uint64_t);
template std::vector<float> noise_operand(const Problem&, std::uint64_t);
template std::vector<double> noise_operand(const Problem&, std::uint64_t);
template std::vector<float> recorded_input(const Problem&, const InputSamples&);
template std::vector<double> recorded_input(const Problem&, const InputSamples&);

}  // namespace twiddle::bench
