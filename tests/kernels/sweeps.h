// Sanitizers make a test ten times slower, and look for faults that a part of a sweep shows as well as all of
// it.
#pragma once

#include <cstdlib>

namespace twiddle::test {

/// scripts/test sets the variable.
inline bool is_sanitized() {
  static const bool sanitized = std::getenv("TWIDDLE_SANITIZED") != nullptr;
  return sanitized;
}

/// Whether a sweep takes this step: always, but under sanitizers one in `period`.
inline bool is_swept(std::size_t step, std::size_t period) { return !is_sanitized() || step % period == 0; }

}  // namespace twiddle::test
