// A driver's end of a worker, which turns a crash or a hang into a reply.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bench/measure/protocol.h"
#include "bench/measure/workload.h"
#include "bench/support/child_process.h"

namespace twiddle::bench {

struct Patience {
  /// After so many seconds in one step of each phase, the worker counts as hung.
  double harness = LineReader::forever;
  double planning = LineReader::forever;
  double executing = LineReader::forever;
  /// Called several times a second. It may throw.
  std::function<void()> while_waiting = [] {};
};

class WorkerProcess {
 public:
  /// A program that waits for `hello`. Throws UsageError if it cannot be started.
  static WorkerProcess spawn(const std::vector<std::string>& command);

  /// A copy of this process, which must never have run a kernel. Its heap, stack and arrays lie at places
  /// that `layout` picks, as those of a program that is started anew would by chance.
  static WorkerProcess fork(const Catalog& catalog, const WorkloadOptions& options, std::uint64_t layout);

  /// `first` is what the worker does until it says otherwise. After a reply that is a finding, the worker may
  /// be dead or damaged.
  Reply ask(const Query& query, const Patience& patience, const Step& first = {});

  /// Whether the last query ended because memory ran out while the harness's own code was running.
  bool harness_lacked_memory() const { return harness_lacked_memory_; }

  double resident_bytes() const;

  /// Lets the worker end by itself, so that what its kernels printed is flushed.
  void finish() { process_.wait(); }

 private:
  explicit WorkerProcess(ChildProcess process) : process_(std::move(process)) {}

  ChildProcess process_;
  bool harness_lacked_memory_ = false;
};

}  // namespace twiddle::bench
