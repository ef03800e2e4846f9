#include "bench/analysis/sequential.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "bench/analysis/averages.h"

namespace twiddle::bench {

Change classify(const Ratio& ratio, double threshold) {
  const double upper = 1 + threshold;
  const double lower = 1 / upper;
  if (ratio.low > upper) return Change::slower;
  if (ratio.high < lower) return Change::faster;
  return ratio.low >= lower && ratio.high <= upper ? Change::unchanged : Change::inconclusive;
}

double family_confidence(std::size_t cases) {
  return 1 - 0.05 / static_cast<double>(std::max<std::size_t>(cases, 1));
}

// Each of n ratios falls below the true median like a fair coin. If k do, the likelihood of a coin of
// unknown, uniformly distributed bias over that of the fair one is 2^n / ((n + 1) C(n, k)). That is a
// martingale, which by Ville's inequality ever reaches 1 / alpha with probability at most alpha. The interval
// leaves out the values at which it has.
Ratio sequential_median(std::span<const double> ratios, double confidence) {
  Ratio result{.value = median(ratios)};
  std::vector<double> sorted(ratios.begin(), ratios.end());
  std::sort(sorted.begin(), sorted.end());
  const std::size_t n = sorted.size();
  double log_evidence = static_cast<double>(n) * std::log(2.0) - std::log(static_cast<double>(n + 1));
  for (std::size_t k = 0; 2 * k < n && log_evidence >= -std::log1p(-confidence); ++k) {
    result.low = sorted[k];
    result.high = sorted[n - 1 - k];
    log_evidence -= std::log(static_cast<double>(n - k) / static_cast<double>(k + 1));
  }
  return result;
}

}  // namespace twiddle::bench
