#include "bench/measure/block_times.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <numeric>

#include "bench/measure/cpu_state.h"
#include "bench/measure/guarded_array.h"
#include "bench/support/clock.h"

namespace twiddle::bench {
namespace {

constexpr std::size_t fewest_steady_blocks = 200;  // So that the 99th percentile is not the worst.
constexpr std::size_t most_optional_blocks = std::size_t{1} << 16;
constexpr double longest_stream_seconds = 0.5;

/// Whether to run the stream once more. A worst block that still falls was an interruption.
bool runs_stream_again(int runs, double seconds, bool worst_fell) {
  return runs < 3 || (runs < 15 && seconds < 0.05) || (runs < 10 && worst_fell);
}

template <class Work>
double nanoseconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

double clock_reading_ns() {
  double least = std::numeric_limits<double>::infinity();
  for (int i = 0; i < 1000; ++i) least = std::min(least, nanoseconds_of([] {}));
  return least;
}

/// As an audio driver does, it hands over every block in the same two small arrays.
template <class T>
class TimedStream {
 public:
  TimedStream(const StreamPlan<T>& plan, std::span<const T> input)
      : plan_(plan),
        input_(input),
        count_(std::min(plan.block(), input.size() / plan.width())),
        in_(count_ * plan.width(), ArrayRole::input),
        out_(in_.size(), ArrayRole::output),
        state_(plan.scratch_length(), ArrayRole::scratch) {}

  void restart() {
    plan_.reset(state_.data());
    scalars_ = 0;
  }

  double time_next_block() {
    const std::size_t start = scalars_ % input_.size();
    const std::size_t first = std::min(in_.size(), input_.size() - start);
    std::copy_n(input_.data(), in_.size() - first, std::copy_n(input_.data() + start, first, in_.data()));
    scalars_ += in_.size();
    return nanoseconds_of([this] { plan_.process(in_.data(), out_.data(), count_, state_.data()); });
  }

  /// Of the last block's last few outputs, relative to their usual size.
  void require_right_outputs(std::span<const T> taps, double tolerance) const {
    const std::size_t width = plan_.width();
    const auto value = [&](const T* values, std::size_t i) {
      return std::complex<long double>(values[i * width], width == 2 ? values[i * width + 1] : 0);
    };
    const auto energy = [](std::span<const T> values) {
      return std::inner_product(values.begin(), values.end(), values.begin(), 0.0, std::plus(),
                                std::multiplies<double>());
    };
    const std::size_t period = input_.size() / width;
    const double usual_size = std::sqrt(energy(taps) * energy(input_) / static_cast<double>(period));
    for (std::size_t j = count_ - std::min<std::size_t>(count_, 8); j < count_; ++j) {
      const std::size_t sample = scalars_ / width - count_ + j;
      std::complex<long double> sum;
      for (std::size_t k = 0; k <= sample && k < taps.size() / width; ++k)
        sum += value(taps.data(), k) * value(input_.data(), (sample - k) % period);
      if (std::abs(value(out_.data(), j) - sum) <=
          tolerance * std::max<long double>(usual_size, std::abs(sum)))
        continue;
      throw KernelFault(
          fmt::format("goes wrong when the stream goes on: output {} is not the filter's", sample));
    }
  }

 private:
  const StreamPlan<T>& plan_;
  std::span<const T> input_;
  std::size_t count_;
  GuardedArray<T> in_, out_, state_;
  std::size_t scalars_ = 0;  ///< Since the restart.
};

/// Every tap is at work after K samples.
std::size_t settling_blocks(const Problem& p) { return (p.taps + p.block - 1) / p.block; }

/// No partition is longer than 2K, even if it is rounded up.
std::size_t blocks_with_the_worst(const Problem& p) { return 3 * settling_blocks(p); }

/// The time of each block of one run from a reset. A slow stream is cut short.
template <class T>
std::vector<double> first_block_times(TimedStream<T>& stream, const Problem& p) {
  const std::size_t steady = std::clamp(p.n / p.block, fewest_steady_blocks, most_optional_blocks);
  const std::size_t blocks =
      p.n < p.block ? 1 : std::max(blocks_with_the_worst(p), settling_blocks(p) + steady);
  std::vector<double> times;
  times.reserve(blocks);
  const double start = monotonic_seconds();
  stream.restart();
  do {
    times.push_back(stream.time_next_block());
  } while (times.size() < blocks && monotonic_seconds() - start < longest_stream_seconds);
  return times;
}

/// The least time of each block over several runs. The host interrupts at random places, while a kernel's own
/// long blocks come at the same places in every run.
template <class T>
std::vector<double> least_block_times(TimedStream<T>& stream, const Problem& p) {
  const double start = monotonic_seconds();
  std::vector<double> times = first_block_times(stream, p);
  const auto worst = [&] { return *std::max_element(times.begin(), times.end()); };
  bool worst_fell = true;
  for (int runs = 1; runs_stream_again(runs, monotonic_seconds() - start, worst_fell); ++runs) {
    const double earlier_worst = worst();
    stream.restart();
    for (double& least : times) least = std::min(least, stream.time_next_block());
    worst_fell = worst() < 0.95 * earlier_worst;
  }
  const double clock_ns = clock_reading_ns();
  for (double& time : times) time = std::max(time - clock_ns, 1.0);
  return times;
}

template <class T>
void finish_stream(const TimedStream<T>& stream, const LongStream<T>& subject) {
  reset_cpu_state();
  if (subject.tolerance) stream.require_right_outputs(subject.taps, *subject.tolerance);
}

}  // namespace

void summarise_blocks(std::vector<double> times, std::size_t settling, Case& record) {
  record.block_worst_ns = *std::max_element(times.begin(), times.end());
  times.erase(times.begin(), times.begin() + static_cast<std::ptrdiff_t>(settling));
  record.block_mean_ns = std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
  const auto percentile = times.end() - 1 - static_cast<std::ptrdiff_t>(times.size() / 100);
  std::nth_element(times.begin(), percentile, times.end());
  record.block_p99_ns = *percentile;
}

template <class T>
void check_long_stream(const LongStream<T>& subject, const Problem& problem) {
  TimedStream<T> stream(subject.plan, subject.input);
  first_block_times(stream, problem);
  finish_stream(stream, subject);
}

template <class T>
void time_blocks(const LongStream<T>& subject, Case& record) {
  const Problem& p = record.problem;
  TimedStream<T> stream(subject.plan, subject.input);
  std::vector<double> times = least_block_times(stream, p);
  finish_stream(stream, subject);

  const std::size_t needed = blocks_with_the_worst(p);
  const bool is_one_short_block = p.n < p.block;
  const bool is_steady = !is_one_short_block && times.size() >= needed;
  if (is_one_short_block) {
    record.block_note = "the stream is one short block";
  } else if (!is_steady) {
    record.block_note = fmt::format(
        "only the first {} blocks were timed; {} would be sure to include the worst", times.size(), needed);
  }
  summarise_blocks(std::move(times), is_steady ? settling_blocks(p) : 0, record);
}

template void check_long_stream(const LongStream<float>&, const Problem&);
template void check_long_stream(const LongStream<double>&, const Problem&);
template void time_blocks(const LongStream<float>&, Case&);
template void time_blocks(const LongStream<double>&, Case&);

}  // namespace twiddle::bench
