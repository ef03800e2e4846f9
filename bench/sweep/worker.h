// What runs in a worker process: all kernels of one problem.
#pragma once

#include <string>

#include "bench/measure/workload.h"
#include "bench/sweep/job.h"

namespace twiddle::bench {

/// How a worker keeps its supervisor informed.
class WorkerReports {
 public:
  virtual ~WorkerReports() = default;

  /// Whatever happens from now on is the doing of this entry, which has `seconds` for the step.
  virtual void step(std::size_t entry, double seconds, const std::string& activity) = 0;
  virtual void result(std::size_t entry, const Case& result) = 0;
};

/// Plans, counts, checks, or checks and times the entries whose status is ok, and reports one result for
/// each.
void work_on(const Job& job, const Settings& settings, const WorkloadOptions& options,
             WorkerReports& reports);

}  // namespace twiddle::bench
