#include "bench/analysis/averages.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

namespace twiddle::bench {

double median(std::span<const double> values) {
  if (values.empty()) throw std::invalid_argument("an empty sample has no median");
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

double geometric_mean(std::span<const double> values) {
  if (values.empty()) throw std::invalid_argument("an empty sample has no geometric mean");
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

}  // namespace twiddle::bench
