// Averages of a sample. Each throws std::invalid_argument if the sample is empty.
#pragma once

#include <span>

namespace twiddle::bench {

double median(std::span<const double> values);

/// The values must be positive.
double geometric_mean(std::span<const double> values);

}  // namespace twiddle::bench
