#include "bench/sweep/supervisor.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <limits>

#include "bench/support/child_process.h"
#include "bench/support/clock.h"
#include "bench/support/text.h"
#include "bench/sweep/interruption.h"
#include "bench/sweep/worker.h"

namespace twiddle::bench {
namespace {

constexpr double poll_seconds = 0.1;

/// Lines of "ENTRY<tab>SECONDS<tab>ACTIVITY", of "ENTRY<tab>CASE", and "done".
class LineReports final : public WorkerReports {
 public:
  explicit LineReports(int descriptor) : descriptor_(descriptor) {}

  void step(std::size_t entry, double seconds, const std::string& activity) override {
    write_all(descriptor_, fmt::format("{}\t{}\t{}\n", entry, seconds, activity));
  }
  void result(std::size_t entry, const Case& result) override {
    write_all(descriptor_, fmt::format("{}\t{}\n", entry, encode_cases({result})));
  }
  void done() const { write_all(descriptor_, "done\n"); }

 private:
  int descriptor_;
};

void become_worker() {
  ignore_interruptions();
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  // If memory runs out, the system should end this process and no other.
  const Descriptor adjustment(open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC));
  write_all(adjustment.get(), "1000");
}

struct WorkerStep {
  std::optional<std::size_t> entry;  ///< None while the worker runs only the harness's code.
  double seconds_allowed = std::numeric_limits<double>::infinity();
  std::string activity = "preparing the data and the answer";
  double seconds_taken = 0;
};

class Supervisor {
 public:
  Supervisor(Job job, const std::function<void(const std::string&)>& show)
      : job_(std::move(job)), show_(show) {
    for (const Entry& entry : job_.entries)
      cases_.push_back({job_.problem, entry.name, entry.status, entry.reason});
  }

  /// Every worker that fails settles at least one entry, and the next one takes those that are left.
  std::optional<ProblemCases> run(const Settings& settings, const WorkloadOptions& options) {
    const auto is_open = [](const Entry& entry) { return entry.status == CaseStatus::ok; };
    while (!interrupted() && std::any_of(job_.entries.begin(), job_.entries.end(), is_open)) {
      ChildProcess worker = ChildProcess::fork([&](int descriptor) {
        become_worker();
        LineReports reports(descriptor);
        work_on(job_, settings, options, reports);
        reports.done();
      });
      watch(worker);
    }
    if (interrupted()) return std::nullopt;
    for (Case& c : cases_) c.nearby_of = job_.nearby_of;
    return std::move(cases_);
  }

 private:
  void watch(ChildProcess& worker) {
    step_ = {};
    for (std::string line; !interrupted();) {
      show_(step_.entry ? job_.entries[*step_.entry].name : "");
      const double start = monotonic_seconds();
      const ChildProcess::Read read = worker.read_line(line, poll_seconds);
      // Time for which the whole job was suspended does not count.
      step_.seconds_taken += std::min(monotonic_seconds() - start, 2 * poll_seconds);
      if (read == ChildProcess::Read::closed) return blame_end(worker.wait());
      if (read == ChildProcess::Read::line) {
        if (line == "done") return static_cast<void>(worker.wait());
        if (!take(line)) return blame(CaseStatus::crashed, "corrupted the worker while " + step_.activity);
      } else if (step_.seconds_taken > step_.seconds_allowed) {
        return blame(CaseStatus::timeout, fmt::format("still {} after {} s; --timeout sets the limit",
                                                      step_.activity, three_digits(step_.seconds_allowed)));
      }
    }
  }

  /// Returns false for a line that makes no sense.
  bool take(const std::string& line) {
    const std::vector<std::string> fields = split(line, '\t');
    const std::size_t entry = parse_whole_number(fields[0]).value_or(job_.entries.size());
    if (entry >= job_.entries.size()) return false;
    if (fields.size() == 3) {
      step_ = {entry, parse_number(fields[1]).value_or(WorkerStep{}.seconds_allowed), fields[2]};
      return true;
    }
    const std::optional<ProblemCases> result = decode_cases(fields.back());
    if (result) settle(entry, result->front());
    return result.has_value();
  }

  void settle(std::size_t entry, const Case& result) {
    cases_[entry] = result;
    cases_[entry].kernel = job_.entries[entry].name;
    job_.entries[entry].status = CaseStatus::skipped;  // So that no later worker repeats it.
  }

  void blame_end(const Termination& end) {
    const std::string how = end.signal == SIGKILL ? "killed, most likely for lack of memory,"
                            : end.signal != 0     ? end.describe()
                                                  : "ended the process with " + end.describe();
    blame(CaseStatus::crashed, how + " while " + step_.activity);
  }

  void blame(CaseStatus status, const std::string& reason) {
    if (step_.entry) {
      // What went wrong first says more than a crash that followed from it.
      if (!is_finding(cases_[*step_.entry].status)) settle(*step_.entry, {job_.problem, "", status, reason});
      return;
    }
    for (std::size_t i = 0; i < job_.entries.size(); ++i) {
      if (job_.entries[i].status != CaseStatus::ok) continue;
      settle(i, {job_.problem, "", status, "the harness, not the kernel: " + reason});
    }
  }

  Job job_;
  const std::function<void(const std::string&)>& show_;
  ProblemCases cases_;
  WorkerStep step_;
};

}  // namespace

std::optional<ProblemCases> supervise(Job job, const Settings& settings, const WorkloadOptions& options,
                                      const std::function<void(const std::string&)>& show) {
  return Supervisor(std::move(job), show).run(settings, options);
}

}  // namespace twiddle::bench
