// The `context` of a results file, as JSON text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/measure/machine/limits.h"
#include "bench/sweep/jobs.h"

namespace twiddle::bench {

/// `jobs` are those of the whole sweep, not of one shard.
std::string describe_sweep(const Settings& settings, const Catalog& catalog, const std::vector<Job>& jobs,
                           Isa isa);

std::string with_limits(const std::string& context, const MachineLimits& limits);
std::string with_outcome(const std::string& context, bool complete, const std::vector<ProblemCases>& results,
                         std::optional<double> drift);

}  // namespace twiddle::bench
