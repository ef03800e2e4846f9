#include "bench/analysis/ratio.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "bench/analysis/student.h"

namespace twiddle::bench {
namespace {

struct TrimmedLogMean {
  double mean = 0;
  double variance = 0;  // Of the mean.
  std::size_t degrees = 0;
};

TrimmedLogMean trimmed_log_mean(std::span<const double> values) {
  if (values.empty()) throw std::invalid_argument("a ratio needs at least one measurement");
  std::vector<double> logs;
  for (const double value : values) {
    if (!(value > 0 && std::isfinite(value)))
      throw std::invalid_argument("a time must be positive and finite");
    logs.push_back(std::log(value));
  }
  std::sort(logs.begin(), logs.end());
  const std::size_t trimmed = logs.size() / 5;
  const auto kept = std::span(logs).subspan(trimmed, logs.size() - 2 * trimmed);
  const auto count = static_cast<double>(kept.size());
  const double mean = std::accumulate(kept.begin(), kept.end(), 0.0) / count;
  if (kept.size() == 1) return {.mean = mean};

  for (double& value : logs) value = std::clamp(value, kept.front(), kept.back());
  const double centre = std::accumulate(logs.begin(), logs.end(), 0.0) / static_cast<double>(logs.size());
  double squares = 0;
  for (const double value : logs) squares += (value - centre) * (value - centre);
  return {.mean = mean, .variance = squares / (count * (count - 1)), .degrees = kept.size() - 1};
}

Ratio ratio_with_interval(const TrimmedLogMean& log, double confidence) {
  if (log.degrees == 0) return {.value = std::exp(log.mean)};
  const double margin = student_critical_value(confidence, log.degrees) * std::sqrt(log.variance);
  return {
      .value = std::exp(log.mean), .low = std::exp(log.mean - margin), .high = std::exp(log.mean + margin)};
}

// Welch's approximation, rounded down, which errs towards a wider interval.
std::size_t welch_degrees(const TrimmedLogMean& a, const TrimmedLogMean& b) {
  const std::size_t fewest = std::min(a.degrees, b.degrees);
  const double total = a.variance + b.variance;
  if (fewest == 0 || total == 0) return fewest;
  const double spread = a.variance * a.variance / static_cast<double>(a.degrees) +
                        b.variance * b.variance / static_cast<double>(b.degrees);
  return std::max(fewest, static_cast<std::size_t>(total * total / spread + 1e-9));
}

}  // namespace

Ratio typical_ratio(std::span<const double> ratios, double confidence) {
  return ratio_with_interval(trimmed_log_mean(ratios), confidence);
}

Ratio unpaired_ratio(std::span<const double> numerators, std::span<const double> denominators,
                     double confidence) {
  const TrimmedLogMean top = trimmed_log_mean(numerators);
  const TrimmedLogMean bottom = trimmed_log_mean(denominators);
  return ratio_with_interval({.mean = top.mean - bottom.mean,
                              .variance = top.variance + bottom.variance,
                              .degrees = welch_degrees(top, bottom)},
                             confidence);
}

}  // namespace twiddle::bench
