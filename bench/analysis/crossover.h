// Where one convolution or Toeplitz method overtakes another.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::bench {

/// A case that passed its check and was timed. Times are in any one unit.
struct CrossoverCase {
  Problem problem;
  std::string kernel;
  double time = 0;
  double time_low = 0;  ///< With time_high, a confidence interval for `time`. Both are 0 if there is none.
  double time_high = 0;
  std::string plan;      ///< The plan tree. One rooted at another name shows that the kernel picked a method.
  bool library = false;  ///< Outside code, which is a kernel but no method.
  bool textbook = false;  ///< Written once for any scalar, so it can be counted.
};

struct CrossoverAnswer {
  std::string question;  ///< "fastest kernel", "fastest method" or "fastest textbook method".
  std::string sentence;  ///< "direct up to 48 taps, then overlap-save".
};

/// Problems that differ in one length only.
struct CrossoverSweep {
  std::string problem;                   ///< With a letter for that length: "conv:48000:f64:taps=K".
  std::vector<CrossoverAnswer> answers;  ///< Never empty, and no sentence twice.
};

/// Finds the sweeps over taps or size among the cases, and the winners along each. Transforms are ignored.
/// Sentences name measured lengths only, and a lead that noise could explain does not change the winner,
/// but is mentioned if it is over 10%.
std::vector<CrossoverSweep> find_crossovers(std::span<const CrossoverCase> cases);

}  // namespace twiddle::bench
