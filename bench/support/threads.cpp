#include "bench/support/threads.h"

#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace twiddle::bench {
namespace {

std::vector<std::filesystem::path> other_threads() {
  std::vector<std::filesystem::path> threads;
  std::error_code no_proc;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task", no_proc)) {
    if (task.path().filename() != std::to_string(gettid())) threads.push_back(task.path());
  }
  return threads;
}

bool is_runnable(const std::filesystem::path& thread) {
  std::string status;
  std::getline(std::ifstream(thread / "stat"), status);
  const std::size_t name_end = status.rfind(')');
  return name_end != std::string::npos && status.compare(name_end, 3, ") R") == 0;
}

double cpu_seconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

std::size_t thread_count() { return other_threads().size() + 1; }

bool wait_for_threads_to_rest() {
  for (int waits = 0; waits < 1000; ++waits) {
    const auto threads = other_threads();
    if (std::none_of(threads.begin(), threads.end(), is_runnable)) return true;
    usleep(1000);
  }
  return false;
}

// The clocks are read in the order that charges the time between two readings to this thread.

ThreadClocks::ThreadClocks()
    : own_start_(cpu_seconds(CLOCK_THREAD_CPUTIME_ID)),
      process_start_(cpu_seconds(CLOCK_PROCESS_CPUTIME_ID)) {}

double ThreadClocks::own_seconds() const { return cpu_seconds(CLOCK_THREAD_CPUTIME_ID) - own_start_; }

double ThreadClocks::other_seconds() const {
  const double all = cpu_seconds(CLOCK_PROCESS_CPUTIME_ID) - process_start_;
  return all - own_seconds();
}

}  // namespace twiddle::bench
