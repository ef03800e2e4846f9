#include "bench/measure/yardstick.h"

#include <array>
#include <cstddef>
#include <cstdint>

#include "bench/support/clock.h"

namespace twiddle::bench {
namespace {

/// Butterflies on a few cache lines: loads, stores and arithmetic with no long chain, like a kernel's.
void busy_lap() {
  constexpr std::size_t half = 32;
  static std::array<volatile double, 2 * half> values{};
  for (int stage = 0; stage < 16; ++stage) {
    for (std::size_t k = 0; k < half; ++k) {
      const double even = values[k];
      const double odd = values[k + half];
      values[k] = 0.6 * even + 0.8 * odd;
      values[k + half] = 0.8 * even - 0.6 * odd;
    }
  }
}

void waiting_lap() {
  static volatile std::uint64_t kept = 3;
  std::uint64_t value = kept;
  for (int i = 0; i < 160; ++i) {
    value *= value;
    value *= value;
    value *= value;
    value *= value;
  }
  kept = value;
}

double laps_per_second(void (*lap)(), double seconds) {
  const double start = monotonic_seconds();
  double elapsed = 0;
  std::uint64_t laps = 0;
  while (elapsed < seconds) {
    lap();
    ++laps;
    elapsed = monotonic_seconds() - start;
  }
  return static_cast<double>(laps) / elapsed;
}

}  // namespace

void Yardstick::run(double seconds) {
  if (seconds <= 0) return;
  waiting_rates_ += laps_per_second(waiting_lap, seconds / 4);
  busy_rates_ += laps_per_second(busy_lap, 3 * seconds / 4);
}

double Yardstick::crowding() const { return busy_rates_ == 0 ? 0 : waiting_rates_ / busy_rates_; }

}  // namespace twiddle::bench
