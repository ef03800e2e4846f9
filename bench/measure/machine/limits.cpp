#include "bench/measure/machine/limits.h"

#include <algorithm>
#include <cstring>
#include <limits>

#include "bench/measure/guarded_array.h"
#include "bench/measure/machine/vector_loops.h"
#include "bench/measure/timing.h"
#include "twiddle/isa.h"

namespace twiddle::bench {
namespace {

/// A limit is what the core can do when nothing disturbs it, so the shortest time counts.
template <class Action>
double shortest_seconds(Action action) {
  const TimedLoop loop{[action](std::uint64_t iterations) {
    for (; iterations != 0; --iterations) action();
  }};
  const auto time = [&](std::uint64_t iterations) { return time_loop(loop, {iterations, false}); };
  const std::uint64_t iterations = calibrate(time, 0.0005).iterations;
  double shortest = std::numeric_limits<double>::infinity();
  for (int i = 0; i < 2; ++i) shortest = std::min(shortest, time(iterations).real_ns);
  return 1e-9 * shortest;
}

double float_adds_per_second() {
  constexpr std::size_t steps = 4096;
  const auto adds = static_cast<double>(add_vectors(steps));
  return adds / shortest_seconds([] { add_vectors(steps); });
}

double copied_bytes_per_second(std::uint64_t bytes) {
  const std::size_t length = bytes / 2 / sizeof(float);
  const GuardedArray<float> from(length, ArrayRole::input);
  const GuardedArray<float> to(length, ArrayRole::scratch);
  // The C library may have a way that a plain loop lacks, such as stores that bypass the cache.
  const double seconds = std::min(shortest_seconds([&] { copy_vectors(from.data(), to.data(), length); }),
                                  shortest_seconds([&] { std::memcpy(to.data(), from.data(), bytes / 2); }));
  return static_cast<double>(bytes) / seconds;
}

}  // namespace

MachineLimits measure_limits(std::uint64_t largest_bytes) {
  MachineLimits limits{std::string(name(available_isas().front()))};
  for (std::uint64_t bytes = 4096; bytes < 2 * largest_bytes; bytes *= 2) limits.copy.push_back({bytes, 0});
  // A neighbour on the same core can halve its rates for a long while, so each figure's tries are spread out.
  for (int round = 0; round < 3; ++round) {
    for (auto& copy : limits.copy) {
      limits.f32_adds_per_second = std::max(limits.f32_adds_per_second, float_adds_per_second());
      copy.bytes_per_second = std::max(copy.bytes_per_second, copied_bytes_per_second(copy.bytes));
    }
  }
  // Adding a vector takes as long in either precision, so one measurement keeps their bounds comparable.
  limits.f64_adds_per_second = limits.f32_adds_per_second / (available_isas().front() == Isa::scalar ? 1 : 2);
  return limits;
}

}  // namespace twiddle::bench
