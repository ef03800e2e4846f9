// From what was asked for to the jobs of a sweep.
#pragma once

#include <vector>

#include "bench/measure/job.h"
#include "bench/problems/catalog.h"
#include "bench/problems/settings.h"

namespace twiddle::bench {

inline constexpr std::size_t max_cases = 1'000'000;

/// The jobs of the whole sweep, in order, without running any kernel. Throws UsageError.
std::vector<Job> plan_jobs(const Settings& settings, const Catalog& catalog);

/// One of `shard.count` parts of about equal cost. A problem stays with those added as its neighbours.
std::vector<Job> shard_of(std::vector<Job> jobs, Shard shard);

}  // namespace twiddle::bench
