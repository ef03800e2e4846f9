// How a kernel fares over many problems: within a part, and against the strongest opponent in a whole run.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "bench/analysis/series.h"

namespace twiddle::bench {

struct PartStanding {
  std::string kernel;
  std::string mark;
  std::size_t timed = 0;
  std::size_t wins = 0;  ///< Beyond noise.
  AverageSpeed over_baseline;
  AverageSpeed over_library;  ///< At each place, over the fastest kernel of any outside library but its own.
};

/// By falling speed over the baseline.
std::vector<PartStanding> standings_in(const Part& part);

/// A speed below this is a loss by more than 5%.
inline constexpr double clear_loss = 0.95;

struct Score {
  std::string family;
  AverageSpeed speed;
  std::size_t lost = 0;
  std::size_t lost_clearly = 0;
  const Case* worst = nullptr;
};

struct Standing {
  std::string kernel;
  std::string mark;
  /// "the fastest other library", or "the fastest other kernel" in a run that has no such library.
  std::string opponent;
  std::vector<Duel> duels;  ///< Worst first. Empty if the kernel never met an opponent.
  Score overall;
  std::vector<Score> families;      ///< By the draw's family, else the application, else kind and precision.
  std::size_t missed = 0;           ///< Problems that an opponent was ranked on, and the kernel was not.
  std::size_t wins_over_dense = 0;  ///< Left out of the duels, since no other library was timed there.

  /// Opponents that are the fastest at some problem, and were not even tried on others of its family.
  std::vector<std::string> untried;
  AverageSpeed without_those;  ///< Over the problems that lack none of them.
};

/// Leaves out the problems that --nearby added.
Standing standing_of(const SortedRun& run, const std::string& kernel);

/// The overall score in a few sentences, which name the opponents.
std::string summary_of(const Standing& standing);

std::string family_of(const Case& c);

/// The kernel that was asked for; else those of plugins; else simd. Only kernels with a time are named.
std::vector<std::string> focus_of(const SortedRun& run, const std::string& asked);

}  // namespace twiddle::bench
