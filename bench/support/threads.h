// The other threads of this process, which are a kernel's: the harness starts none.
#pragma once

#include <cstddef>

namespace twiddle::bench {

std::size_t thread_count();

/// Thread pools spin for a while after their work, which would slow the next kernel down. Returns false if
/// another thread still runs, or waits for a CPU, after a second.
bool wait_for_threads_to_rest();

/// Measures who used the CPU since it was made. Threads that have ended count too.
class ThreadClocks {
 public:
  ThreadClocks();

  double own_seconds() const;
  /// Never too much. A running thread's last few milliseconds are missing until it rests.
  double other_seconds() const;

 private:
  double own_start_;
  double process_start_;
};

}  // namespace twiddle::bench
