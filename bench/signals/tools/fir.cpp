// Overlap-add: each block is convolved in full, and what runs past its end is added to the next.
#include "bench/signals/tools/fir.h"

#include <algorithm>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/sample_axis.h"
#include "bench/signals/tools/apply.h"
#include "bench/signals/tools/computation.h"

namespace twiddle::bench {
namespace {

class OverlapAdder {
 public:
  OverlapAdder(const KernelChoice& choice, const Signal& taps, std::size_t channels)
      : choice_(choice),
        taps_(taps),
        tails_(channels, std::vector<double>((taps.frames() - 1) * taps.width())) {}

  /// Replaces the block by as many frames of output.
  void filter(Signal& block) {
    if (block.frames() != planned_frames_) plan(block.frames());
    std::vector<std::vector<double>> outputs;
    for (std::size_t c = 0; c < tails_.size(); ++c) {
      const std::vector<double>& samples = block.channels[c % block.channels.size()];
      std::vector<double>& output = outputs.emplace_back(convolvers_[c % convolvers_.size()](samples));
      for (std::size_t i = 0; i < tails_[c].size(); ++i) output[i] += tails_[c][i];
      tails_[c].assign(output.data() + samples.size(), output.data() + output.size());
      output.resize(samples.size());
    }
    if (outputs.size() != block.channels.size()) block.names.clear();
    block.channels = std::move(outputs);
  }

  const std::vector<std::vector<double>>& tails() const { return tails_; }

 private:
  void plan(std::size_t frames) {
    const Problem problem{
        .kind = Kind::conv, .n = frames, .taps = taps_.frames(), .complex = taps_.complex, .fixed = true};
    convolvers_.clear();
    for (const std::vector<double>& taps : taps_.channels)
      convolvers_.push_back(plan_computation(choice_, problem, taps));
    planned_frames_ = frames;
  }

  const KernelChoice& choice_;
  const Signal& taps_;
  std::vector<std::vector<double>> tails_;
  std::vector<Computation> convolvers_;
  std::size_t planned_frames_ = 0;
};

}  // namespace

void stream_through_taps(const KernelChoice& choice, const ReadFrames& read, Signal taps, FirMode mode,
                         const std::function<void(Signal&)>& emit) {
  const std::size_t block_frames = std::max<std::size_t>(1 << 16, 4 * taps.frames());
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
  OverlapAdder adder(choice, taps, paired_channel_count(block, taps));
  for (;; block = read(block_frames)) {
    if (taps.complex) make_complex(block);
    if (block.frames() == 0) break;
    adder.filter(block);
    emit_after_delay(block);
  }

  block.channels = adder.tails();
  if (mode != FirMode::full) {
    for (std::vector<double>& tail : block.channels) tail.resize(delay * block.width());
  }
  emit_after_delay(block);
}

}  // namespace twiddle::bench
