#include "bench/measure/answer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "bench/measure/guarded_array.h"
#include "bench/problems/measures.h"
#include "reference/oracle.h"

namespace twiddle::bench {
namespace {

constexpr double largest_error_allowance = 10;
constexpr double signal_allowance = 4;
constexpr double loosest_bound = 0.01;  ///< Whatever a kernel declares, the check must be able to fail.

double epsilon_of(const Problem& problem) {
  return problem.precision == Precision::f32 ? std::numeric_limits<float>::epsilon()
                                             : std::numeric_limits<double>::epsilon();
}

Tolerances tolerances_from(double on_noise, double on_signals) {
  return {{on_noise, largest_error_allowance * on_noise}, {on_signals, std::nullopt}};
}

/// How many values can reach one output.
double terms_of(const Problem& p) {
  if (subject_of(p) == Subject::image) return points_of(p) + static_cast<double>(p.tap_rows * p.taps);
  return is_transform(p.kind) ? points_of(p) : static_cast<double>(p.n + std::max(p.taps, p.rows));
}

template <class Values>
long double l2_norm(const Values& values) {
  long double sum = 0;
  for (const long double value : values) sum += value * value;
  return std::sqrt(sum);
}

/// Half the norm that the output has unless its terms cancel. Rounding errors keep that size even when the
/// terms do cancel, so a smaller output must not be held to a smaller error.
long double least_scale(const Problem& p, long double input_norm, long double operand_norm) {
  if (is_transform(p.kind)) {
    const double root = std::sqrt(points_of(p));
    if (p.scaling == Scaling::ortho) return input_norm / 2;
    return input_norm / 2 * (p.scaling == Scaling::standard && is_inverse(p.kind) ? 1 / root : root);
  }
  const bool every_tap_meets_a_sample = p.mode == ConvMode::circular || p.mode == ConvMode::reflect;
  const auto longest =
      static_cast<double>(std::max(input_length(p), every_tap_meets_a_sample ? 0 : operand_length(p)));
  return input_norm * operand_norm / 2 *
         std::sqrt(std::min(1.0, static_cast<double>(output_length(p)) / longest));
}

/// Silence has no scale, and only silence is a right answer to it.
double relative_to(long double error, long double scale) {
  return error == 0 ? 0 : static_cast<double>(error / scale);
}

}  // namespace

Tolerances usual_tolerances(const Problem& problem) {
  const double bound = 2 * std::log2(std::max(terms_of(problem), 4.0)) * epsilon_of(problem);
  return tolerances_from(bound, signal_allowance * bound);
}

Tolerances tolerances_of(const Kernel& kernel, Origin origin, const Problem& problem,
                         std::optional<double> chosen) {
  if (chosen) return tolerances_from(*chosen, *chosen);
  const double epsilon = epsilon_of(problem);
  const double declared = estimate(kernel, problem).error_epsilons * epsilon;
  const double bound = std::max({usual_tolerances(problem).on_noise.relative, declared,
                                 origin == Origin::library ? std::sqrt(epsilon) : 0});
  // A kernel declares a bound because it forms long sums. On a constant their errors all have one sign.
  const double drift = declared > 0 ? terms_of(problem) * epsilon : 0;
  return tolerances_from(std::min(bound, loosest_bound),
                         std::min(std::max(signal_allowance * bound, drift), loosest_bound));
}

double bound_of_one_output(const Tolerances& tolerances) {
  return signal_allowance * largest_error_allowance * tolerances.on_noise.relative;
}

double digits_lost(const Problem& problem, double error) { return std::log10(error / epsilon_of(problem)); }

template <class T>
Answer<T>::Answer(const Problem& problem, std::span<const T> input, std::span<const T> operand)
    : problem_(problem), input_(input), operand_(operand) {
  if (is_solver(problem.kind)) return;
  if (std::all_of(input.begin(), input.end(), [](T value) { return value == 0; })) {
    expected_.resize(output_length(problem));
    return;
  }
  expected_ = reference::oracle_of<T>(problem, input, operand);
  scale_ = std::max(l2_norm(expected_), least_scale(problem, l2_norm(input), l2_norm(operand)));
}

template <class T>
Judgement Answer<T>::judge(std::span<const T> output, double factor, const ErrorBounds& bounds) const {
  for (std::size_t i = 0; i < output.size(); ++i) {
    if (std::isfinite(output[i])) continue;
    if (GuardedArray<T>::is_poison(output[i])) return {output_name(i) + " was never written"};
    return {output_name(i) + (std::isnan(output[i]) ? " is NaN" : " is infinite")};
  }
  if (is_solver(problem_.kind)) return judge_solution(output, factor, bounds);

  const long double to_expected = 1 / factor;
  long double squares = 0;
  long double largest = 0;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < output.size(); ++i) {
    const long double difference = output[i] * to_expected - expected_[i];
    const long double square = difference * difference;
    squares += square;
    if (square > largest) {
      largest = square;
      worst = i;
    }
  }
  const double error = relative_to(std::sqrt(squares), scale_);
  const double max_error = relative_to(std::sqrt(largest * output.size()), scale_);
  std::string fault;
  if (!(error <= bounds.relative)) {
    const std::string cause =
        largest > 0.4 * squares && output.size() > 8 ? ", most of it in " + output_name(worst) : "";
    fault = fmt::format("error {:.2e} is above the bound {:.2e}{}", error, bounds.relative,
                        cause.empty() ? likely_cause(output, factor) : cause);
  } else if (bounds.largest && !(max_error <= *bounds.largest)) {
    fault = fmt::format("the largest error, {:.2e} in {}, is above the bound {:.2e}", max_error,
                        output_name(worst), *bounds.largest);
  }
  return {fault, error, max_error};
}

template <class T>
Judgement Answer<T>::judge_solution(std::span<const T> output, double factor,
                                    const ErrorBounds& bounds) const {
  std::vector<long double> solution(output.begin(), output.end());
  for (long double& value : solution) value /= factor;
  const auto residual = static_cast<double>(
      reference::solver_residual(problem_, std::vector<long double>(input_.begin(), input_.end()),
                                 std::vector<long double>(operand_.begin(), operand_.end()), solution));
  if (residual <= bounds.relative) return {"", residual};
  return {fmt::format("residual {:.2e} is above the bound {:.2e}", residual, bounds.relative), residual};
}

/// Recognises the two commonest mistakes in a new kernel: its scaling, and the sign of its exponent.
template <class T>
std::string Answer<T>::likely_cause(std::span<const T> output, double factor) const {
  const long double output_norm = l2_norm(output) / std::abs(factor);
  if (output_norm == 0) return ": the output is all zero";
  // The multiple of `other` that the output is, or 0.
  const auto multiple_of = [&](const auto& other) -> double {
    long double product = 0;
    long double squares = 0;
    for (std::size_t i = 0; i < output.size(); ++i) {
      product += output[i] / factor * other(i);
      squares += other(i) * other(i);
    }
    const bool parallel = std::abs(product) > (1 - 1e-6) * output_norm * std::sqrt(squares);
    return parallel ? static_cast<double>(product / squares) : 0;
  };

  const double multiple = multiple_of([&](std::size_t i) { return expected_[i]; });
  if (std::abs(multiple - 1) < 1e-2) return "";
  if (multiple != 0) return fmt::format(": the output is {:.6g} times the answer", multiple);
  const std::size_t n = problem_.n;
  const auto with_other_sign = [&](std::size_t i) {
    if (problem_.kind == Kind::rfft) return i % 2 == 0 ? expected_[i] : -expected_[i];
    return expected_[i - i % (2 * n) + (n - i / 2 % n) % n * 2 + i % 2];
  };
  const bool flipped = is_fourier(problem_.kind) && has_complex_output(problem_) &&
                       shape_of(problem_).size() == 1 && multiple_of(with_other_sign) > 0;
  return flipped ? ": the sign of the exponent is flipped" : "";
}

template <class T>
std::string Answer<T>::output_name(std::size_t scalar) const {
  return fmt::format("output {}", has_complex_output(problem_) ? scalar / 2 : scalar);
}

template class Answer<float>;
template class Answer<double>;

}  // namespace twiddle::bench
