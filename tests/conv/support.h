// Runs any registered kernel of the kinds with an operand, the way that shows up the most faults.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "reference/conv/kernels.h"
#include "reference/oracle.h"
#include "tests/kernels/sweeps.h"
#include "twiddle/kernel.h"

namespace twiddle::conv_test {

using Values = std::vector<long double>;

/// Twiddle's own kernels that accept the problem, and on request the references.
inline std::vector<const Kernel*> kernels_for(const Problem& problem, bool references = true) {
  // The limit keeps FFTW's planning short; the plans are no less correct.
  static const std::vector<Kernel> outside = reference::conv_reference_kernels({.time_limit = 1e-4});
  std::vector<const Kernel*> kernels;
  for (const std::vector<Kernel>* list : {&built_in_kernels(), &outside}) {
    for (const Kernel& kernel : *list) {
      const bool has_kind = std::count(kernel.kinds.begin(), kernel.kinds.end(), problem.kind) != 0;
      if (has_kind && (references || list != &outside) && refusal(kernel, problem).empty()) {
        kernels.push_back(&kernel);
      }
    }
  }
  EXPECT_FALSE(kernels.empty()) << to_string(problem);
  return kernels;
}

/// Uniform in [-1, 1), with all the digits of a double.
inline Values noise(std::size_t length, std::size_t seed) {
  std::mt19937_64 random(seed * 7919 + length);
  Values values(length);
  for (long double& value : values) value = static_cast<long double>(random() >> 11) * 0x1p-52L - 1;
  return values;
}

template <class T>
Values rounded_to(Values values) {
  for (long double& value : values) value = static_cast<T>(value);
  return values;
}

inline Values scaled(Values values, long double factor) {
  for (long double& value : values) value *= factor;
  return values;
}

inline long double norm(const Values& values) {
  long double sum = 0;
  for (const long double value : values) sum += value * value;
  return std::sqrt(sum);
}

inline long double distance(Values a, const Values& b) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] -= b.at(k);
  return norm(a);
}

/// An array off alignment, between two NaNs: reading past an end spoils the result, and writing shows.
template <class T>
class Fenced {
 public:
  explicit Fenced(std::size_t length) : values_(length + 2, T(std::numeric_limits<double>::quiet_NaN())) {}
  explicit Fenced(const Values& values) : Fenced(values.size()) {
    std::transform(values.begin(), values.end(), data(), [](long double value) { return T(value); });
  }

  T* data() { return values_.data() + 1; }

  Values contents() const {
    EXPECT_TRUE(values_.front() != values_.front() && values_.back() != values_.back())
        << "wrote past an end";
    Values values;
    for (std::size_t k = 1; k + 1 < values_.size(); ++k) values.push_back(static_cast<double>(values_[k]));
    return values;
  }

 private:
  std::vector<T> values_;
};

/// With T = Counted, the tally afterwards holds the execution alone.
template <class T>
Values run(const Kernel& kernel, Problem problem, const Values& input, const Values& operand) {
  problem.precision = std::is_same_v<T, float> ? Precision::f32 : Precision::f64;
  PlanPtr<T> plan;
  {
    Fenced<T> short_lived(operand);
    plan =
        make_plan<T>(kernel, problem, {.operand = {short_lived.data(), problem.fixed ? operand.size() : 0}});
  }
  Fenced<T> in(input);
  Fenced<T> second(operand);
  Fenced<T> out(output_length(problem));
  Fenced<T> scratch(plan->scratch_length());
  const Values before = in.contents();
  Counted::tally() = {};
  plan->execute({in.data(), out.data(), scratch.data(), problem.fixed ? nullptr : second.data()});
  scratch.contents();
  EXPECT_TRUE(in.contents() == before) << kernel.name << " changed its input";
  return out.contents();
}

inline double counted_operations(const Kernel& kernel, const Problem& problem, const Values& input,
                                 const Values& operand) {
  run<Counted>(kernel, problem, input, operand);
  return static_cast<double>(Counted::tally().adds + Counted::tally().muls);
}

template <class T>
long double allowed_error(const Kernel& kernel, const Problem& problem) {
  const double usual = 4 + std::log2(static_cast<double>(problem.n + operand_length(problem)));
  return std::numeric_limits<T>::epsilon() * std::max(usual, estimate(kernel, problem).error_epsilons);
}

template <class T>
void expect_small_residuals(const Problem& problem, const Values& exact_input, const Values& exact_operand,
                            bool references = true) {
  const Values input = rounded_to<T>(exact_input);
  const Values operand = rounded_to<T>(exact_operand);
  for (const Kernel* kernel : kernels_for(problem, references)) {
    EXPECT_LE(reference::solver_residual(problem, input, operand, run<T>(*kernel, problem, input, operand)),
              allowed_error<T>(*kernel, problem))
        << to_string(problem) << " " << kernel->name << " in " << 8 * sizeof(T) << " bits";
  }
}

/// What the kernel throws, or "".
template <class T = double>
std::string failure_of(const Kernel& kernel, const Problem& problem, const Values& input,
                       const Values& operand) {
  try {
    run<T>(kernel, problem, input, operand);
  } catch (const NumericalError& error) {
    return error.what();
  }
  return "";
}

}  // namespace twiddle::conv_test
