// Judges an output against the oracle.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bench/problems/catalog.h"
#include "twiddle/kernel.h"

namespace twiddle::bench {

struct ErrorBounds {
  double relative = 0;            ///< On the relative L2 error, or a solver's residual.
  std::optional<double> largest;  ///< On the error of any one output, relative to the root mean square.

  bool admit(double error, double max_error) const {
    return error <= relative && max_error <= largest.value_or(max_error);
  }
};

/// What a kernel's outputs are held to.
struct Tolerances {
  ErrorBounds on_noise;
  ErrorBounds on_signals;  ///< On other data, rounding errors need neither cancel nor spread evenly.
};

/// Those of a fast and stable algorithm: 2 epsilon log2 N on noise.
Tolerances usual_tolerances(const Problem& problem);

/// The usual ones, or what the kernel declares if that is more. An outside library cannot declare, and is
/// right as long as it keeps half of the digits. `chosen` replaces all that.
Tolerances tolerances_of(const Kernel& kernel, Origin origin, const Problem& problem,
                         std::optional<double> chosen);

/// On any one output, relative to the root mean square, for an input that is no plain noise.
double bound_of_one_output(const Tolerances& tolerances);

/// Of the precision's decimal digits.
double digits_lost(const Problem& problem, double error);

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
