// The `context` of a results file, as JSON text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/measure/machine/limits.h"
#include "bench/sweep/job.h"

namespace twiddle::bench {

/// `jobs` are those of the whole sweep, not of one shard.
std::string describe_sweep(const Settings& settings, const Catalog& catalog, const std::vector<Job>& jobs,
                           Isa isa);

std::string with_limits(const std::string& context, const MachineLimits& limits);
std::string with_completeness(const std::string& context, bool complete);

/// Why results under the `saved` context cannot be continued under the `current` one, or "".
std::string obstacle_to_resuming(const std::string& saved, const std::string& current);

}  // namespace twiddle::bench
