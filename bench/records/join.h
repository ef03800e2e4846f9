// Results files that are parts of one run.
#pragma once

#include <vector>

#include "bench/records/results.h"

namespace twiddle::bench {

/// Joins the shards of a sweep, and files of one build that complement each other, such as times and counts.
/// Leaves out what holds no case.
std::vector<Results> join_results(std::vector<Results> files);

}  // namespace twiddle::bench
