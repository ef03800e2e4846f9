// Streams on seeded noise, beside the oracle's answer.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "reference/oracle.h"
#include "twiddle/stream.h"

namespace twiddle::stream_test {

inline Problem stream(std::size_t n, std::size_t taps, std::size_t block, bool complex = false) {
  return {.kind = Kind::conv, .n = n, .taps = taps, .complex = complex, .fixed = true, .block = block};
}

inline const Kernel& stream_kernel(std::string_view name) {
  return built_in_kernel(name, Kind::conv, Subject::stream);
}

/// Exact in float, so that both precisions have one answer.
inline std::vector<double> noise(std::size_t length, std::size_t seed) {
  std::mt19937 random(seed * 7919 + length);
  std::vector<double> values(length);
  for (double& value : values) value = static_cast<double>(random() >> 8) * 0x1p-23 - 1;
  return values;
}

struct Sample {
  explicit Sample(const Problem& p)
      : problem(p),
        input(noise(input_length(p), 1)),
        taps(noise(operand_length(p), 2)),
        answer(reference::oracle_of<double>(p, input, taps)) {}

  /// The largest error of `out`, in epsilons of the size that an output has once every tap is at work.
  template <class T>
  double error_of(const T* out) const {
    long double largest = 0;
    for (std::size_t i = 0; i < answer.size(); ++i) {
      const long double error = std::abs(out[i] - answer[i]);
      if (!(error <= largest)) largest = std::isnan(error) ? HUGE_VAL : error;
    }
    return static_cast<double>(largest / std::numeric_limits<T>::epsilon()) / (std::sqrt(taps.size()) / 3);
  }

  Problem problem;
  std::vector<double> input, taps;
  std::vector<long double> answer;
};

/// A misplaced tap or sample is wrong by thousands of times as much.
inline constexpr double allowed_epsilons = 64;

}  // namespace twiddle::stream_test
