// What a time is worth: beside the least that the core would need, and beside the time spent on planning.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "bench/analysis/contest.h"

namespace twiddle::bench {

/// For a power of two, with complex products of four multiplications and two additions.
std::int64_t split_radix_sums(std::size_t n, bool real);

/// The longer of two times: for split radix's sums alone, and for moving the data alone. Nothing but for a
/// whole DFT of powers of two on one thread, with its data in cache.
std::optional<double> least_time_ns(const Problem& problem, const CoreRates& rates);

/// When a kernel is ahead of all that plan more quickly.
struct Payback {
  double executions = 0;  ///< 0 if none plans more quickly; infinite if one of them is at least as fast.
  std::string rival;      ///< The last that it passes.
  bool within_noise = false;
};

Payback payback_of(const Case& subject, const CaseList& others);

}  // namespace twiddle::bench
