#include "bench/measure/worker_process.h"

#include <alloca.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <random>

#include "bench/measure/worker.h"
#include "bench/support/clock.h"
#include "bench/support/interruption.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

constexpr double poll_seconds = 0.1;

void become_worker() {
  ignore_interruptions();
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  // If memory runs out, the system should end this process and no other.
  const Descriptor adjustment(open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC));
  write_all(adjustment.get(), "1000");
}

/// What is taken here only moves what comes after it, and is given back when the process ends.
void run_at_other_addresses(std::uint64_t layout, const std::function<void()>& body) {
  std::mt19937_64 random(layout);
  const auto up_to = [&](std::size_t most) { return 1 + random() % most; };
  // Held here, or a leak checker would object when a kernel calls exit().
  static std::array<void* volatile, 10> taken;
  for (std::size_t block = 0; block < 8; ++block) taken.at(block) = std::malloc(up_to(1 << 13));
  taken[8] = mmap(nullptr, up_to(1 << 22), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  taken[9] = alloca(up_to(1 << 12));
  body();
}

std::string during(const Step& step) { return step.activity.empty() ? "" : " while " + step.activity; }

Reply reply_about_end(const Termination& end, const Step& step) {
  if (step.activity.empty()) return {CaseStatus::crashed, "ended with " + end.describe()};
  const std::string how = end.signal == SIGKILL ? "killed, most likely for lack of memory,"
                          : end.signal != 0     ? end.describe()
                                                : "ended the process with " + end.describe();
  return {CaseStatus::crashed, how + during(step)};
}

Reply reply_about_hang(double seconds, const Step& step) {
  if (step.activity.empty()) return {CaseStatus::timeout, fmt::format("no answer in {:g} s", seconds)};
  return {CaseStatus::timeout,
          fmt::format("still {} after {} s; --timeout sets the limit", step.activity, three_digits(seconds))};
}

double seconds_allowed(const Patience& patience, Phase phase) {
  if (phase == Phase::harness) return patience.harness;
  return phase == Phase::planning ? patience.planning : patience.executing;
}

}  // namespace

WorkerProcess WorkerProcess::spawn(const std::vector<std::string>& command) {
  return WorkerProcess(ChildProcess::spawn(command));
}

WorkerProcess WorkerProcess::fork(const Catalog& catalog, const WorkloadOptions& options,
                                  std::uint64_t layout) {
  return WorkerProcess(ChildProcess::fork([&](int socket) {
    become_worker();
    run_at_other_addresses(layout, [&] { serve_socket(socket, catalog, options); });
  }));
}

Reply WorkerProcess::ask(const Query& query, const Patience& patience, const Step& first) {
  process_.write_line(encode(query));  // If that fails, reading shows why.
  Step step = first;
  double seconds_taken = 0;
  for (std::string line;;) {
    patience.while_waiting();
    const double allowed = seconds_allowed(patience, step.phase);
    const double start = monotonic_seconds();
    const LineReader::Read read = process_.read_line(line, std::min(poll_seconds, allowed));
    // Time for which the whole job was suspended does not count.
    seconds_taken += std::min(monotonic_seconds() - start, 2 * poll_seconds);
    if (read == LineReader::Read::timed_out) {
      if (seconds_taken > allowed) return reply_about_hang(allowed, step);
      continue;
    }
    if (read == LineReader::Read::closed) {
      const Termination end = process_.wait();
      harness_lacked_memory_ = step.phase == Phase::harness && end.signal == SIGKILL;
      return reply_about_end(end, step);
    }
    const auto answer = decode_answer(line);
    if (!answer) return {CaseStatus::crashed, "answered " + in_quotes(line) + during(step)};
    if (const Reply* reply = std::get_if<Reply>(&*answer)) {
      harness_lacked_memory_ = step.phase == Phase::harness && reply->reason == out_of_memory;
      return *reply;
    }
    step = std::get<Step>(*answer);
    seconds_taken = 0;
  }
}

double WorkerProcess::resident_bytes() const {
  double mapped_pages = 0;
  double resident_pages = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process_.pid())) >> mapped_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace twiddle::bench
