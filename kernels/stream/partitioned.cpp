// Uniformly partitioned overlap-save with a frequency-domain delay line, as partitions.h derives it. Frames
// and partitions have the length B of a block, and the window is the first fast size from 2B up.
//
// Any lengths. Every block costs the same: O(log B + K / B) for each sample.
#include <cmath>

#include "kernels/conv/sums.h"
#include "kernels/core/best.h"
#include "kernels/core/textbook.h"
#include "kernels/stream/partitions.h"
#include "kernels/stream/textbook_sections.h"

namespace twiddle {
namespace {

std::size_t uniform_partitions(const Problem& p) { return (p.taps + p.block - 1) / p.block; }

/// Does a frame in one go, and needs the halves of its window to be adjacent.
template <class T>
class WholeFrameFilter final : public FrameFilter<T> {
 public:
  WholeFrameFilter(const Problem& p, std::span<const T> taps)
      : block_(p.block),
        window_(2 * next_fast_size(p.block)),
        half_(p.complex ? window_ : window_ / 2),
        bins_(p.complex ? window_ : window_ / 2 + 1),
        forward_(best_plan<T>(p.complex ? Kind::fft : Kind::rfft, window_)),
        inverse_(best_plan<T>(p.complex ? Kind::ifft : Kind::irfft, window_)) {
    const std::size_t partition = p.complex ? 2 * block_ : block_;
    const auto scale = static_cast<T>(1.0L / static_cast<long double>(window_));
    partitions_ = (taps.size() + partition - 1) / partition;
    spectra_.resize(partitions_ * 2 * bins_);
    std::vector<T> padded(2 * half_);
    std::vector<T> scratch(forward_->scratch_length());
    for (std::size_t i = 0; i < partitions_; ++i) {
      for (std::size_t k = 0; k < partition; ++k)
        padded[k] = i * partition + k < taps.size() ? taps[i * partition + k] * scale : T{};
      forward_->execute({padded.data(), spectra_.data() + i * 2 * bins_, scratch.data()});
    }
  }

  std::size_t half() const override { return half_; }
  std::size_t partitions() const override { return partitions_; }
  std::size_t state_length() const override {
    return spectra_.size() + 2 * bins_ + 2 * half_ +
           std::max(forward_->scratch_length(), inverse_->scratch_length());
  }
  std::vector<typename FrameFilter<T>::Stage> stages() const override { return {{1, 1}}; }

  void run(std::size_t /*stage*/, std::size_t /*begin*/, std::size_t /*end*/,
           const typename FrameFilter<T>::Frame& frame) const override {
    T* const delay_line = frame.state;
    T* const sum = delay_line + spectra_.size();
    T* const result = sum + 2 * bins_;
    T* const scratch = result + 2 * half_;
    forward_->execute({frame.older, delay_line + frame.slot * 2 * bins_, scratch});
    sum_delayed_products(as_complex(spectra_.data()), as_complex(delay_line), partitions_, frame.slot, bins_,
                         bins_, as_complex(sum));
    inverse_->execute({sum, result, scratch});
    std::copy_n(result + half_, half_, frame.out);
  }

  std::string describe() const override { return partitions_text(partitions_, block_, forward_->describe()); }

 private:
  std::size_t block_;
  std::size_t window_;
  std::size_t half_;
  std::size_t bins_;
  PlanPtr<T> forward_;
  PlanPtr<T> inverse_;
  std::size_t partitions_ = 0;
  std::vector<T> spectra_;
};

}  // namespace

double partitions_work(const Problem& problem, std::size_t partitions, std::size_t taps) {
  const auto frame = static_cast<double>(taps);
  const double frames = std::ceil(static_cast<double>(problem.n) / frame);
  return (problem.complex ? 2 : 1) * frames * (frame + 1) *
         (10 * std::log2(2 * frame) + 8 * static_cast<double>(partitions));
}

double partitions_bytes(const Problem& problem) {
  return (problem.complex ? 2 : 1) * scalar_bytes(problem) *
         static_cast<double>(10 * problem.taps + 20 * problem.block);
}

template <class T>
Sections<T> uniform_sections(const Problem& problem, std::span<const T> taps) {
  Sections<T> sections;
  sections.push_back(std::make_unique<PromptPartitions<T>>(
      std::make_unique<WholeFrameFilter<T>>(problem, taps), (problem.complex ? 2 : 1) * problem.block));
  return sections;
}

TWIDDLE_INSTANTIATE_SECTIONS(uniform_sections);

Kernel stream_partitioned_kernel() {
  return {.name = "partitioned",
          .summary = "overlap-save in partitions of one block, with a delay line of spectra",
          .kinds = {Kind::conv},
          .planners =
              counted_planners([]<class T>(const Problem& p, const PlanOptions<T>& options) -> PlanPtr<T> {
                return std::make_unique<SummedSections<T>>("partitioned", p,
                                                           uniform_sections(p, options.operand));
              }),
          .work = [](const Problem& p) { return partitions_work(p, uniform_partitions(p), p.block); },
          .memory_bytes = partitions_bytes,
          .error_epsilons =
              [](const Problem& p) { return summation_epsilons(static_cast<double>(uniform_partitions(p))); },
          .subject = Subject::stream};
}

}  // namespace twiddle
