// Runs a kernel beside the oracle.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "reference/aligned.h"
#include "reference/oracle.h"
#include "reference/valid_spectrum.h"
#include "twiddle/kernel.h"

namespace twiddle::reference {

using Exact = std::vector<long double>;

/// Values that a float holds exactly.
inline Exact noise(std::size_t length, unsigned seed) {
  std::mt19937 random(seed);
  Exact values(length);
  for (long double& value : values) value = std::uniform_real_distribution<float>(-1, 1)(random);
  return values;
}

template <class T>
long double relative_error(const T* values, const Exact& expected) {
  long double difference = 0;
  long double size = 0;
  for (std::size_t k = 0; k < expected.size(); ++k) {
    difference += (values[k] - expected[k]) * (values[k] - expected[k]);
    size += expected[k] * expected[k];
  }
  return difference == 0 ? 0 : std::sqrt(difference / size);
}

/// `values`, then NaNs up to `room`, `offset` scalars past an aligned address and before a guard.
template <class T>
class GuardedArray {
 public:
  GuardedArray(const Exact& values, std::size_t room, std::size_t offset)
      : memory_(aligned_array<T>(offset + room + guard_length)), data_(memory_.get() + offset), room_(room) {
    std::fill_n(data_, room, std::numeric_limits<T>::quiet_NaN());
    std::fill_n(data_ + room, guard_length, guard);
    std::copy(values.begin(), values.end(), data_);
  }

  T* data() const { return data_; }
  bool guard_holds() const {
    return std::count(data_ + room_, data_ + room_ + guard_length, guard) == guard_length;
  }

 private:
  static constexpr int guard_length = 16;
  static constexpr T guard = 12345;

  AlignedArray<T> memory_;
  T* data_;
  std::size_t room_;
};

/// The larger error of two executions, on aligned arrays and on misaligned ones, in epsilons.
template <class T>
double error_of(const Kernel& kernel, const Problem& problem) {
  Exact input = noise(input_length(problem), 1);
  make_valid_spectrum<long double>(problem, input);
  const Exact operand = noise(operand_length(problem), 2);
  const Exact expected = oracle(problem, input, operand);
  const auto plan = [&] {
    const std::vector<T> short_lived(operand.begin(), operand.end());
    return make_plan<T>(kernel, problem, {.operand = short_lived});
  }();

  double worst = 0;
  for (const std::size_t offset : {0, 1}) {
    const GuardedArray<T> in(input, input.size(), offset);
    const GuardedArray<T> out(problem.in_place ? input : Exact{}, output_room(problem), offset);
    const GuardedArray<T> scratch({}, plan->scratch_length(), offset);
    const GuardedArray<T> taps(operand, operand.size(), offset);
    plan->execute({problem.in_place ? out.data() : in.data(), out.data(), scratch.data(),
                   problem.fixed ? nullptr : taps.data()});
    EXPECT_TRUE(std::equal(input.begin(), input.end(), in.data())) << "the input changed";
    EXPECT_TRUE(out.guard_holds() && scratch.guard_holds()) << "a write past the end";
    const auto error =
        static_cast<double>(relative_error(out.data(), expected) / std::numeric_limits<T>::epsilon());
    if (std::isnan(error)) return error;
    worst = std::max(worst, error);
  }
  return worst;
}

/// What Twiddle asks of an outside library, in epsilons: half of the digits.
inline double half_of_the_digits(Precision precision) {
  return 1 / std::sqrt(precision == Precision::f32 ? double{std::numeric_limits<float>::epsilon()}
                                                   : std::numeric_limits<double>::epsilon());
}

enum class Accuracy { usual, half_of_the_digits };

/// Checks both precisions. Returns how many of them the kernel accepted.
inline int expect_agreement(const Kernel& kernel, Problem problem, Accuracy accuracy = Accuracy::usual) {
  int accepted = 0;
  for (const Precision precision : {Precision::f32, Precision::f64}) {
    problem.precision = precision;
    if (!refusal(kernel, problem).empty()) continue;
    SCOPED_TRACE(to_string(problem) + "/" + kernel.name);
    const double usual = std::max(estimate(kernel, problem).error_epsilons,
                                  2 + std::log2(static_cast<double>(input_length(problem))));
    EXPECT_LE(
        precision == Precision::f32 ? error_of<float>(kernel, problem) : error_of<double>(kernel, problem),
        accuracy == Accuracy::usual ? usual : half_of_the_digits(precision));
    ++accepted;
  }
  return accepted;
}

/// A transform of that size with every combination of options that it has.
inline std::vector<Problem> transform_variants(Kind kind, std::size_t n) {
  std::vector<Problem> problems;
  if (kind == Kind::dct1 && n == 1) return problems;
  for (const std::size_t rows : {0, 3, 4}) {
    if (rows != 0 && (kind == Kind::mdct || kind == Kind::imdct)) continue;
    for (const Scaling scaling : {Scaling::standard, Scaling::ortho, Scaling::unscaled}) {
      for (const bool in_place : {false, true}) {
        for (const std::size_t batch : {1, 3}) {
          problems.push_back(
              {.kind = kind, .n = n, .rows = rows, .scaling = scaling, .in_place = in_place, .batch = batch});
        }
      }
    }
  }
  return problems;
}

inline std::vector<Problem> conv_variants(std::size_t n, std::size_t taps) {
  std::vector<Problem> problems;
  for (const ConvMode mode :
       {ConvMode::full, ConvMode::same, ConvMode::valid, ConvMode::circular, ConvMode::reflect}) {
    for (const bool complex : {false, true}) {
      for (const bool fixed : {false, true}) {
        problems.push_back(
            {.kind = Kind::conv, .n = n, .taps = taps, .mode = mode, .complex = complex, .fixed = fixed});
      }
    }
  }
  return problems;
}

inline const Kernel& kernel_named(const std::vector<Kernel>& kernels, std::string_view name, Kind kind) {
  for (const Kernel& kernel : kernels) {
    if (kernel.name == name && std::count(kernel.kinds.begin(), kernel.kinds.end(), kind) != 0) return kernel;
  }
  throw std::invalid_argument("no kernel " + std::string(name));
}

}  // namespace twiddle::reference
