// Runs a job in worker processes, so that a crash, a hang or exhausted memory costs one case.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "bench/measure/workload.h"
#include "bench/sweep/job.h"

namespace twiddle::bench {

/// One case for each entry, in order; or nothing if the sweep was interrupted. `show` is told what is going
/// on several times a second. Workers are forked, so this process must never run a kernel itself.
std::optional<ProblemCases> supervise(Job job, const Settings& settings, const WorkloadOptions& options,
                                      const std::function<void(const std::string& activity)>& show);

}  // namespace twiddle::bench
