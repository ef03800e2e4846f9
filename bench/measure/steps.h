// A worker says what it is about to do, so that a crash or a hang can be described and blamed.
#pragma once

#include <functional>
#include <string>

namespace twiddle::bench {

enum class Phase { harness, planning, executing };

struct Step {
  Phase phase = Phase::executing;
  std::string activity;  ///< Follows "while": "executing off alignment".
};

using StepListener = std::function<void(const Step&)>;

}  // namespace twiddle::bench
