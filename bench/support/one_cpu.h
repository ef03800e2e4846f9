// The CPUs of a shared machine run at different paces, so times that are compared come from the same one.
#pragma once

#include <sched.h>

namespace twiddle::bench {

/// While it lives, holds this thread, and the processes that it starts, to one CPU.
class OneCpu {
 public:
  explicit OneCpu(int cpu = sched_getcpu()) {
    if (cpu < 0 || cpu >= CPU_SETSIZE || sched_getaffinity(0, sizeof allowed_, &allowed_) != 0) return;
    cpu_set_t one{};
    CPU_SET(cpu, &one);
    pinned_ = sched_setaffinity(0, sizeof one, &one) == 0;
  }
  OneCpu(const OneCpu&) = delete;
  OneCpu& operator=(const OneCpu&) = delete;
  ~OneCpu() {
    if (pinned_) sched_setaffinity(0, sizeof allowed_, &allowed_);
  }

 private:
  cpu_set_t allowed_{};
  bool pinned_ = false;
};

}  // namespace twiddle::bench
