// MKL's thread count belongs to the process, where it stays at one, so plans with different counts can
// coexist.
#pragma once

#include <mkl_service.h>

#include <cstddef>

namespace twiddle::peers {

/// While it lives, calls from this thread may use `count` threads.
class MklThreads {
 public:
  explicit MklThreads(std::size_t count) : raised_(count > 1) {
    if (raised_) mkl_set_num_threads_local(static_cast<int>(count));
  }
  MklThreads(const MklThreads&) = delete;
  MklThreads& operator=(const MklThreads&) = delete;
  ~MklThreads() {
    if (raised_) mkl_set_num_threads_local(0);
  }

 private:
  bool raised_;
};

}  // namespace twiddle::peers
