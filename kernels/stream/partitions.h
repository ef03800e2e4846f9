// Uniformly partitioned overlap-save. The taps are cut into partitions of P, and the signal into frames of P.
// With H_p the spectrum of partition p, and X_j that of a window that ends with frame j,
//
//     outputs of frame j = the last P values of IDFT(sum over p of H_p X_(j - p))
//
// So a frame takes one transform each way however many taps there are, if the earlier spectra are kept: the
// *frequency-domain delay line*. This file has the two ways to run that, at once or a frame later.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "kernels/stream/sections.h"

namespace twiddle {

/// The work on one frame, as stages that run in order. Each is a loop that can stop after any of its units.
template <class T>
class FrameFilter {
 public:
  struct Stage {
    std::size_t units;
    double unit_cost;  ///< Only the ratios matter.
  };

  /// `older` and `newer` are the halves of the window, and `out` gets the newer half of the result.
  struct Frame {
    const T* older;
    const T* newer;
    T* out;
    T* state;
    std::size_t slot;  ///< Of this frame in the delay line. That of the frame before is one less, cyclically.
  };

  virtual ~FrameFilter() = default;

  /// Scalars in half a window: at least those of a frame.
  virtual std::size_t half() const = 0;
  virtual std::size_t partitions() const = 0;
  virtual std::size_t state_length() const = 0;
  virtual std::vector<Stage> stages() const = 0;
  virtual void run(std::size_t stage, std::size_t begin, std::size_t end, const Frame& frame) const = 0;
  virtual std::string describe() const = 0;
};

template <class T>
using FrameFilterPtr = std::unique_ptr<const FrameFilter<T>>;

/// "6 x 256 taps, details"
inline std::string partitions_text(std::size_t partitions, std::size_t taps, const std::string& details) {
  return std::to_string(partitions) + " x " + tap_count_text(taps) + ", " + details;
}

/// The first taps, whose outputs are due at once. No output depends on a later sample, so a frame that is not
/// yet whole is filtered as it stands, and again when more of it has come.
template <class T>
class PromptPartitions final : public Section<T> {
 public:
  PromptPartitions(FrameFilterPtr<T> filter, std::size_t frame_length)
      : filter_(std::move(filter)),
        stages_(filter_->stages()),
        half_(filter_->half()),
        partitions_(filter_->partitions()),
        frame_(frame_length) {}

  std::size_t state_length() const override { return filter_start() + filter_->state_length(); }

  void process(const T* in, T* out, std::size_t length, T* state) const override {
    T* const window = state + cursor_length;
    T* const result = window + whole_lines(2 * half_);
    const std::size_t past = 2 * half_ - frame_;
    auto [filled, slot] = load_cursor<Cursor>(state);
    for (std::size_t count = 0; length != 0; in += count, out += count, length -= count) {
      count = std::min(length, frame_ - filled);
      std::copy_n(in, count, window + past + filled);
      T* const to = count == half_ ? out : result;
      const typename FrameFilter<T>::Frame frame{window, window + half_, to, state + filter_start(), slot};
      for (std::size_t s = 0; s < stages_.size(); ++s) filter_->run(s, 0, stages_[s].units, frame);
      if (to != out) std::copy_n(result + (half_ - frame_) + filled, count, out);
      filled += count;
      if (filled < frame_) continue;
      std::copy_n(window + frame_, past, window);
      filled = 0;
      if (++slot == partitions_) slot = 0;
    }
    store_cursor(Cursor{filled, slot}, state);
  }

  std::string describe() const override { return "prompt(" + filter_->describe() + ")"; }

 private:
  struct Cursor {
    std::size_t filled, slot;
  };

  std::size_t filter_start() const { return cursor_length + whole_lines(2 * half_) + whole_lines(half_); }

  FrameFilterPtr<T> filter_;
  std::vector<typename FrameFilter<T>::Stage> stages_;
  std::size_t half_;
  std::size_t partitions_;
  std::size_t frame_;
};

/// Copies `in` to `frame`, and adds `result` to `out`.
template <class T>
using Exchange = void(const T* in, T* frame, const T* result, T* out, std::size_t length);

/// Taps from 2P on, in partitions of P, which is half the filter's window. Their outputs are due two frames
/// after the inputs, so the work on a frame is spread evenly over the time that the next one takes to arrive:
///
///     arriving    | frame j | frame j + 1 | frame j + 2 |
///     frame j is  | stored  | filtered    | added       |
template <class T>
class DeferredPartitions final : public Section<T> {
 public:
  /// Calls are expected to bring `block_length` scalars.
  DeferredPartitions(FrameFilterPtr<T> filter, std::size_t block_length, Exchange<T>* exchange)
      : filter_(std::move(filter)),
        exchange_(exchange),
        frame_(filter_->half()),
        pitch_(whole_lines(frame_)),
        partitions_(filter_->partitions()) {
    schedule(static_cast<double>(std::max(block_length, shortest_interval)));
  }

  std::size_t state_length() const override { return cursor_length + 5 * pitch_ + filter_->state_length(); }

  void process(const T* in, T* out, std::size_t length, T* state) const override {
    T* const frames = state + cursor_length;  // A ring of three.
    T* const results = frames + 3 * pitch_;   // The one being added and the one being made.
    auto at = load_cursor<Cursor>(state);
    for (std::size_t count = 0; length != 0; in += count, out += count, length -= count) {
      count = std::min(length, frame_ - at.filled);
      exchange_(in, frames + at.frame * pitch_ + at.filled, results + at.result * pitch_ + at.filled, out,
                count);
      at.filled += count;
      for (; at.step < steps_.size() && steps_[at.step].due <= at.filled; ++at.step) {
        const Step& step = steps_[at.step];
        filter_->run(step.stage, step.begin, step.end,
                     {frames + (at.frame + 1) % 3 * pitch_, frames + (at.frame + 2) % 3 * pitch_,
                      results + (1 - at.result) * pitch_, results + 2 * pitch_, at.slot});
      }
      if (at.filled < frame_) continue;
      at = {.frame = (at.frame + 1) % 3,
            .result = 1 - at.result,
            .slot = at.slot + 1 == partitions_ ? 0 : at.slot + 1};
    }
    store_cursor(at, state);
  }

  std::string describe() const override { return "deferred(" + filter_->describe() + ")"; }

 private:
  /// Finer steps would spend more on starting than they level out.
  static constexpr std::size_t shortest_interval = 16;

  struct Cursor {
    std::size_t filled = 0, step = 0, frame = 0, result = 0, slot = 0;
  };

  struct Step {
    std::size_t stage, begin, end;
    std::size_t due;  ///< It runs when so many scalars of the next frame have come.
  };

  /// Cuts the stages into steps of about the work that belongs to `interval` scalars.
  void schedule(double interval) {
    const auto stages = filter_->stages();
    double total = 0;
    for (const auto& stage : stages) total += static_cast<double>(stage.units) * stage.unit_cost;
    double elapsed = 0;
    for (std::size_t s = 0; s < stages.size(); ++s) {
      const double unit_time = stages[s].unit_cost / total * static_cast<double>(frame_);
      const auto together = static_cast<std::size_t>(std::max(interval / 2 / unit_time, 1.0));
      for (std::size_t begin = 0; begin < stages[s].units; begin += together) {
        const std::size_t end = std::min(begin + together, stages[s].units);
        const double time = static_cast<double>(end - begin) * unit_time;
        steps_.push_back(
            {s, begin, end, std::min(static_cast<std::size_t>(std::ceil(elapsed + time / 2)), frame_)});
        elapsed += time;
      }
    }
  }

  FrameFilterPtr<T> filter_;
  Exchange<T>* exchange_;
  std::size_t frame_;
  std::size_t pitch_;
  std::size_t partitions_;
  std::vector<Step> steps_;
};

}  // namespace twiddle
