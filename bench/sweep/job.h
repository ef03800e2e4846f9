// The work of a sweep, one problem at a time.
#pragma once

#include <string>
#include <vector>

#include "bench/problems/catalog.h"
#include "bench/records/case.h"
#include "bench/sweep/settings.h"

namespace twiddle::bench {

/// One kernel of a job.
struct Entry {
  std::string name;
  const Kernel* kernel = nullptr;      ///< Null if no kernel of that name computes the job's kind.
  CaseStatus status = CaseStatus::ok;  ///< Anything else settles the case without running it.
  std::string reason;
  Estimate estimate;
};

struct Job {
  Problem problem;
  std::vector<Entry> entries;
  std::uint64_t rounds = default_rounds;
  std::string nearby_of;
  double seconds = 0;  ///< A guess that does not depend on the machine, for shards and the progress bar.
};

inline constexpr std::size_t max_cases = 1'000'000;

/// The jobs of the whole sweep, in order, without running any kernel. Throws UsageError.
std::vector<Job> plan_jobs(const Settings& settings, const Catalog& catalog);

/// One of `shard.count` parts of about equal cost. A problem stays with those added as its neighbours.
std::vector<Job> shard_of(std::vector<Job> jobs, Shard shard);

}  // namespace twiddle::bench
