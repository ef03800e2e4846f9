// Deciding whether times changed, for many cases at once and with more data only where there is doubt.
#pragma once

#include <cstddef>
#include <span>

#include "bench/analysis/ratio.h"

namespace twiddle::bench {

enum class Change { slower, faster, unchanged, inconclusive };

/// Where the whole interval lies: above 1 + threshold, below its reciprocal, or between the two.
Change classify(const Ratio& ratio, double threshold);

/// The confidence that each case needs for all of them to hold together 19 times in 20, however they depend
/// on each other (Bonferroni).
double family_confidence(std::size_t cases);

/// The median of independent ratios, with an interval that may be looked at after every new ratio.
///
/// Stopping as soon as an ordinary interval pleases would find changes that are not there. This one is a
/// confidence sequence: with the given confidence it holds the true median at all sample sizes at once, so
/// under any stopping rule, and whatever the distribution. There is no interval until the sample is large
/// enough: 8 ratios at 95%, 14 for a family of 40. Throws std::invalid_argument for an empty sample.
Ratio sequential_median(std::span<const double> ratios, double confidence);

}  // namespace twiddle::bench
