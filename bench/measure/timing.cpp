#include "bench/measure/timing.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "bench/measure/cpu_state.h"
#include "bench/measure/yardstick.h"

namespace twiddle::bench {
namespace {

/// Keeps the one run and prints nothing. That also spares users the warning about Debian's build of Google
/// Benchmark, whose loop is inlined here and compiled with our flags.
class BatchCollector final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      const double to_nanoseconds_each = 1e9 / static_cast<double>(run.iterations);
      // Ratios divide by times, so one that the clock is too coarse to see counts as a nanosecond.
      batch = {static_cast<std::uint64_t>(run.iterations),
               std::max(run.real_accumulated_time, 1e-9) * to_nanoseconds_each,
               std::max(run.cpu_accumulated_time, 1e-9) * to_nanoseconds_each};
    }
  }

  Batch batch;
};

/// Google Benchmark takes its defaults from the environment, where a user may have set them for other work.
bool override_benchmark_environment() {
  static std::vector<std::string> flags = {"twiddle",
                                           "--benchmark_out=",
                                           "--benchmark_list_tests=false",
                                           "--benchmark_min_warmup_time=0",
                                           "--benchmark_dry_run=false",
                                           "--benchmark_perf_counters=",
                                           "--v=0"};
  std::vector<char*> argv(flags.size() + 1);
  for (std::size_t i = 0; i < flags.size(); ++i) argv[i] = flags[i].data();
  int argc = static_cast<int>(flags.size());
  benchmark::Initialize(&argc, argv.data());
  return true;
}

Batch run_loop(std::uint64_t iterations, const std::function<void(benchmark::State&)>& loop) {
  [[maybe_unused]] static const bool initialised = override_benchmark_environment();
  std::exception_ptr failure;
  benchmark::ClearRegisteredBenchmarks();
  const auto catching_loop = [&](benchmark::State& state) {
    try {
      loop(state);
    } catch (...) {
      failure = std::current_exception();
      state.SkipWithError("the plan threw");
    }
  };
  benchmark::RegisterBenchmark("batch", catching_loop)
      ->Iterations(static_cast<benchmark::IterationCount>(iterations))
      ->Repetitions(1)
      ->MeasureProcessCPUTime()
      ->UseRealTime();
  BatchCollector collector;
  benchmark::RunSpecifiedBenchmarks(&collector, ".");
  if (failure) std::rethrow_exception(failure);
  return collector.batch;
}

}  // namespace

Batch time_loop(const TimedLoop& loop, const BatchRequest& request) {
  std::uint64_t slice = (request.iterations + request.slices - 1) / request.slices;
  if (loop.reset) slice = std::min(slice, loop.longest_slice);
  Yardstick yardstick;
  const auto between_slices = [&] {
    clear_upper_halves();  // Or the yardstick would read the kernel's leavings as a crowded core.
    if (loop.reset) loop.reset();
    yardstick.run(request.yardstick_seconds);
  };
  Batch batch = run_loop(request.iterations, [&](benchmark::State& state) {
    yardstick.run(request.yardstick_seconds);
    if (request.warm_up) loop.run(1);
    while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(request.iterations))) {
      std::uint64_t left = request.iterations;
      for (; left > slice; left -= slice) {
        loop.run(slice);
        state.PauseTiming();
        between_slices();
        state.ResumeTiming();
      }
      loop.run(left);
    }
    between_slices();
  });
  batch.crowding = yardstick.crowding();
  return batch;
}

Batch time_undisturbed(const std::function<Batch(std::uint64_t)>& time, std::uint64_t iterations) {
  constexpr double longest_retry_ns = 20e6;  // A longer batch spans several time slices on any try.
  const auto share_on_cpu = [](const Batch& batch) { return batch.cpu_ns / batch.real_ns; };
  Batch best = time(iterations);
  for (int retry = 0; retry < 2; ++retry) {
    if (share_on_cpu(best) > 0.9 || best.cpu_ns * static_cast<double>(iterations) > longest_retry_ns) break;
    const Batch again = time(iterations);
    if (share_on_cpu(again) > share_on_cpu(best)) best = again;
  }
  return best;
}

Batch calibrate(const std::function<Batch(std::uint64_t)>& time, double seconds) {
  const double enough_to_tell_ns = std::min(seconds * 1e9 / 4, 2e6);
  Batch batch = time_undisturbed(time, 1);
  while (batch.real_ns * static_cast<double>(batch.iterations) < enough_to_tell_ns) {
    const double wanted = std::min(1.3 * enough_to_tell_ns / batch.real_ns, 1e9);
    batch = time_undisturbed(
        time, std::clamp(static_cast<std::uint64_t>(wanted), 2 * batch.iterations, 100 * batch.iterations));
  }
  batch.iterations =
      static_cast<std::uint64_t>(std::clamp(std::ceil(seconds * 1e9 / batch.real_ns), 1.0, 1e12));
  return batch;
}

}  // namespace twiddle::bench
