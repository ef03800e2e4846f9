#include "bench/signals/tools/fir.h"

#include <algorithm>
#include <bit>
#include <memory>

#include "bench/measure/machine/machine.h"
#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/sample_axis.h"
#include "bench/signals/tools/apply.h"
#include "bench/signals/tools/computation.h"
#include "twiddle/stream.h"

namespace twiddle::bench {
namespace {

constexpr std::size_t usual_block_frames = std::size_t{1} << 16;

/// The channels of the output, each with the state of its own stream.
class ChannelFilters {
 public:
  virtual ~ChannelFilters() = default;

  /// As many outputs as samples. Every block but the last is whole.
  virtual std::vector<double> filter(std::size_t channel, const std::vector<double>& samples) = 0;
  /// The outputs that follow the last sample, as far as they were asked for.
  virtual std::vector<double> tail(std::size_t channel) = 0;
};

struct FirSizes {
  std::size_t channels, block_frames, tail_frames;
};

Problem signal_problem(const Signal& taps, std::size_t frames) {
  return {.kind = Kind::conv, .n = frames, .taps = taps.frames(), .complex = taps.complex, .fixed = true};
}

class Convolvers final : public ChannelFilters {
 public:
  Convolvers(const Kernel& kernel, const Signal& taps, FirSizes sizes, std::size_t first_frames)
      : block_length_(sizes.block_frames * taps.width()),
        tail_length_(sizes.tail_frames * taps.width()),
        is_one_block_(first_frames < sizes.block_frames),
        tails_(sizes.channels) {
    const std::size_t block = std::min(sizes.block_frames, first_frames + sizes.tail_frames);
    const Problem problem = problem_of(taps, block);
    // Channels that are each done in one call can take turns.
    const std::size_t count = is_one_block_ ? taps.channels.size() : sizes.channels;
    try {
      if (const std::string reason = refusal(kernel, problem); !reason.empty()) throw Unsupported(reason);
      require_room(static_cast<double>(count) * estimate(kernel, problem).memory_bytes);
      for (std::size_t c = 0; c < count; ++c) {
        Values<const double> values(taps.channels[c % taps.channels.size()]);
        values.complex = taps.complex;
        convolvers_.emplace_back(values, block, kernel);
      }
    } catch (const Unsupported& reason) {
      reject("kernel {} declines {}: {}", in_quotes(kernel.name), to_string(problem), reason.what());
    }
  }

  static Problem problem_of(const Signal& taps, std::size_t block) {
    Problem stream = signal_problem(taps, block);
    stream.block = block;
    return stream;
  }

  std::vector<double> filter(std::size_t channel, const std::vector<double>& samples) override {
    Convolver<double>& convolver = convolvers_[channel % convolvers_.size()];
    if (is_one_block_) convolver.reset();
    std::vector<double> output(samples.size());
    if (samples.size() == block_length_) {
      convolver(samples, output);
      return output;
    }
    // A plugin's stream ends with a short block, so the silence that brings out the tail goes in with it.
    has_ended_ = true;
    output = samples;
    output.resize(samples.size() + tail_length_);
    convolver(output);
    tails_[channel].assign(output.data() + samples.size(), output.data() + output.size());
    output.resize(samples.size());
    return output;
  }

  std::vector<double> tail(std::size_t channel) override {
    if (has_ended_) return std::move(tails_[channel]);
    std::vector<double> silence(tail_length_);
    convolvers_[channel](silence);
    return silence;
  }

 private:
  static void require_room(double bytes) {
    const double available = available_memory_bytes();
    if (bytes > available)
      reject("these taps need about {} of memory, and {} is available", format_bytes(bytes),
             format_bytes(available));
  }

  std::size_t block_length_, tail_length_;
  bool is_one_block_;
  bool has_ended_ = false;
  std::vector<Convolver<double>> convolvers_;
  std::vector<std::vector<double>> tails_;
};

/// For a kernel that has no streams: each block is convolved in full, and what runs past its end is added to
/// the next.
class OverlapAdders final : public ChannelFilters {
 public:
  OverlapAdders(const KernelChoice& choice, const Signal& taps, FirSizes sizes)
      : choice_(choice),
        taps_(taps),
        tail_length_(sizes.tail_frames * taps.width()),
        tails_(sizes.channels, std::vector<double>((taps.frames() - 1) * taps.width())) {}

  std::vector<double> filter(std::size_t channel, const std::vector<double>& samples) override {
    if (samples.size() != planned_length_) plan(samples.size());
    std::vector<double> output = convolutions_[channel % convolutions_.size()](samples);
    std::vector<double>& tail = tails_[channel];
    for (std::size_t i = 0; i < tail.size(); ++i) output[i] += tail[i];
    tail.assign(output.data() + samples.size(), output.data() + output.size());
    output.resize(samples.size());
    return output;
  }

  std::vector<double> tail(std::size_t channel) override {
    return {tails_[channel].data(), tails_[channel].data() + tail_length_};
  }

 private:
  void plan(std::size_t length) {
    const Problem problem = signal_problem(taps_, length / taps_.width());
    convolutions_.clear();
    for (const std::vector<double>& taps : taps_.channels)
      convolutions_.push_back(plan_computation(choice_, problem, taps));
    planned_length_ = length;
  }

  const KernelChoice& choice_;
  const Signal& taps_;
  std::size_t tail_length_;
  std::vector<std::vector<double>> tails_;
  std::vector<Computation> convolutions_;
  std::size_t planned_length_ = 0;
};

/// Null if the choice has none.
const Kernel* kernel_if_any(const KernelChoice& choice, const Problem& problem) try {
  return &choice.kernel_for(problem);
} catch (const UsageError&) {
  return nullptr;
}

}  // namespace

void stream_through_taps(const KernelChoice& choice, const ReadFrames& read, Signal taps, FirMode mode,
                         const std::function<void(Signal&)>& emit) {
  const std::size_t block_frames = std::max(usual_block_frames, std::bit_ceil(taps.frames()));
  const std::size_t delay = mode == FirMode::same ? (taps.frames() - 1) / 2 : 0;
  std::size_t frames_to_skip = delay;
  const auto emit_after_delay = [&](Signal& block) {
    const std::size_t skipped = std::min(frames_to_skip, block.frames());
    for (std::vector<double>& channel : block.channels) {
      channel.erase(channel.begin(), channel.begin() + static_cast<std::ptrdiff_t>(skipped * block.width()));
    }
    frames_to_skip -= skipped;
    if (mode == FirMode::full && block.axis)
      block.axis = std::make_shared<const SampleAxis>(block.axis->rebuilt());
    emit(block);
  };

  Signal block = read(block_frames);
  if (block.complex) make_complex(taps);
  const FirSizes sizes{paired_channel_count(block, taps), block_frames,
                       mode == FirMode::full ? taps.frames() - 1 : delay};
  std::unique_ptr<ChannelFilters> filters;
  const Kernel* kernel = kernel_if_any(choice, Convolvers::problem_of(taps, block_frames));
  // A stream would pay for every tap at each sample of the tail, too.
  const bool is_mostly_tail = block.frames() < sizes.tail_frames &&
                              kernel_if_any(choice, signal_problem(taps, block.frames())) != nullptr;
  if (kernel != nullptr && !is_mostly_tail) {
    filters = std::make_unique<Convolvers>(*kernel, taps, sizes, block.frames());
  } else {
    filters = std::make_unique<OverlapAdders>(choice, taps, sizes);
  }

  for (;; block = read(block_frames)) {
    if (taps.complex) make_complex(block);
    if (block.frames() == 0) break;
    std::vector<std::vector<double>> outputs(sizes.channels);
    for (std::size_t c = 0; c < sizes.channels; ++c)
      outputs[c] = filters->filter(c, block.channels[c % block.channels.size()]);
    if (outputs.size() != block.channels.size()) block.names.clear();
    block.channels = std::move(outputs);
    emit_after_delay(block);
  }

  block.channels.resize(sizes.channels);
  for (std::size_t c = 0; c < sizes.channels; ++c) block.channels[c] = filters->tail(c);
  emit_after_delay(block);
}

}  // namespace twiddle::bench
