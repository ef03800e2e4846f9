// Judges an output against the oracle.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::bench {

struct ErrorBounds {
  double relative = 0;            ///< On the relative L2 error, or a solver's residual.
  std::optional<double> largest;  ///< On the error of any one output, relative to the root mean square.
};

/// For noise: 2 epsilon log2 N, or what the kernel declares if that is more; `tolerance` replaces both.
ErrorBounds noise_bounds(const Kernel& kernel, const Problem& problem, std::optional<double> tolerance);

/// For a user's data, on which rounding errors need neither cancel nor spread evenly over the outputs.
ErrorBounds recording_bounds(const Kernel& kernel, const Problem& problem, std::optional<double> tolerance);

struct Judgement {
  std::string fault;  ///< Empty if the output is right.
  std::optional<double> error, max_error;
};

template <class T>
class Answer {
 public:
  /// Runs the oracle. The spans must stay valid.
  Answer(const Problem& problem, std::span<const T> input, std::span<const T> operand);

  /// `output` should be `factor` times the answer.
  Judgement judge(std::span<const T> output, double factor, const ErrorBounds& bounds) const;

 private:
  Judgement judge_solution(std::span<const T> output, double factor, const ErrorBounds& bounds) const;
  std::string likely_cause(std::span<const T> output, double factor) const;
  std::string output_name(std::size_t scalar) const;

  Problem problem_;
  std::span<const T> input_, operand_;
  std::vector<long double> expected_;  ///< Empty for a solver.
  long double scale_ = 0;              ///< The norm that errors are relative to.
};

}  // namespace twiddle::bench
