// Decides beforehand, from kernels' own estimates, which cases would take too much time or memory.
#pragma once

#include "bench/measure/job.h"

namespace twiddle::bench {

/// The fewest rounds that a slow case is cut down to.
inline constexpr std::uint64_t fewest_rounds = 3;

/// About the operations that an n log n method needs.
double fast_work(const Problem& problem);
/// Whether so many operations are far more than that, as the definition takes.
bool is_slow_method(double work, const Problem& problem);

/// Settles the entries that decline or would take too long, and estimates the rest and the whole job.
/// The outcome does not depend on the machine's speed.
void apply_time_budget(Job& job, const Settings& settings);

/// How many sets of arrays a problem's executions go round: one, unless it is `cold`.
std::size_t array_sets(const Problem& problem);

/// Skips entries until the rest fit. `run` holds all the plans of a problem at once. Returns the bytes
/// that the job then needs.
double apply_memory_budget(Job& job, const Settings& settings, double available_bytes);

/// After how many seconds a step (planning, or some executions) counts as hung.
double planning_deadline(const Entry& entry, const Settings& settings);
double execution_deadline(const Entry& entry, const Settings& settings);

}  // namespace twiddle::bench
