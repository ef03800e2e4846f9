// Deferred partitions of P begin at tap 2P, so the cheapest way on from there does not depend on what came
// before. That is found for each power of two from the longest down, and then the best first section for it.
#include "kernels/simd/stream/stream_layout.h"

#include <algorithm>
#include <bit>

#include "kernels/simd/costs.h"

namespace twiddle::simd {
namespace {

template <class T>
class LayoutSearch {
 public:
  LayoutSearch(const Targets<T>& targets, const Problem& p)
      : targets_(targets), taps_(p.taps), block_(p.block), width_(p.complex ? 2 : 1) {}

  StreamLayout<T> cheapest() {
    tails_.push_back({taps_, 0, {}});
    for (std::size_t frame = std::bit_floor((taps_ - 1) / 2); 2 * frame > block_; frame /= 2) add_tail(frame);
    for (const Codelets<T>* codelets : targets_) {
      try_direct(*codelets);
      try_saved(*codelets);
      try_prompt(*codelets);
    }
    return best_.sections;
  }

 private:
  /// The sections from tap `start` on.
  struct Choice {
    std::size_t start = 0;
    double cycles = impossible;  ///< For each sample.
    StreamLayout<T> sections;
  };

  /// Tries `section` before each tail. `cycles(taps)` is what a sample costs if the section has so many.
  template <class Cycles>
  void improve(Choice& choice, SectionLayout<T> section, const Cycles& cycles) const {
    for (const Choice& tail : tails_) {
      const double total =
          cycles(tail.start - choice.start) + cost::stream_section / real(block_) + tail.cycles;
      if (!(total < choice.cycles)) continue;
      section.end = tail.start;
      choice.cycles = total;
      choice.sections = tail.sections;
      choice.sections.insert(choice.sections.begin(), section);
    }
  }

  static double real(std::size_t count) { return static_cast<double>(count); }

  static double transform_cycles(const Codelets<T>& codelets, std::size_t values) {
    return cost::frame_weight(codelets.isa) * convolution_recipe(codelets, values).cycles +
           cost::convolution_block;
  }

  void try_partitions(Choice& choice, const SectionLayout<T>& section, std::size_t frame) const {
    const std::size_t lanes = section.codelets->lanes;
    const std::size_t spectra_bytes =
        4 * sizeof(T) * section.values * std::min(divide_up(taps_, frame), cost::usual_partitions);
    const double product =
        cost::delayed_product(2 * lanes * sizeof(T), spectra_bytes) * real(section.values / lanes);
    const double transforms = transform_cycles(*section.codelets, section.values);
    improve(choice, section, [&](std::size_t taps) {
      // One more for the copies of the samples.
      return (transforms + product * real(divide_up(taps, frame) + 1)) / real(frame);
    });
  }

  void add_tail(std::size_t frame) {
    Choice tail{.start = 2 * frame};
    const std::size_t values = frame * width_;
    for (const Codelets<T>* codelets : targets_) {
      if (convolution_lengths(codelets->lanes, values, values).front() == values)
        try_partitions(tail, {StreamMethod::deferred, codelets, 0, values}, frame);
    }
    if (!tail.sections.empty()) tails_.push_back(std::move(tail));
  }

  void try_direct(const Codelets<T>& codelets) {
    improve(best_, {StreamMethod::dots, &codelets}, [&](std::size_t taps) {
      return taps > cost::longest_stream_sum ? impossible
                                             : real(width_) * cost::stream_dot(taps * width_, codelets.lanes);
    });
    if (block_ * width_ < codelets.lanes) return;
    const std::size_t vectors = divide_up(block_ * width_, codelets.lanes);
    const double term = cost::stream_term(codelets.isa, vectors, width_ == 2) * real(vectors) / real(block_);
    improve(best_, {StreamMethod::sums, &codelets}, [&](std::size_t taps) {
      return taps > cost::longest_stream_sum ? impossible : term * real(taps + 2);
    });
  }

  void try_saved(const Codelets<T>& codelets) {
    // With far more taps than a block has samples, partitions are cheaper.
    const std::size_t most_taps = std::min(taps_, 16 * block_);
    const std::size_t longest = std::min(most_taps + block_, 64 * most_taps + 4096);
    const std::size_t shortest = std::min(most_taps, block_);
    for (const std::size_t values :
         convolution_lengths(codelets.lanes, shortest * width_ / 2 + 1, longest * width_)) {
      const double transforms = transform_cycles(codelets, values);
      improve(best_, {StreamMethod::saved, &codelets, 0, values}, [&](std::size_t taps) {
        const std::size_t step = saved_step(values, width_, taps);
        return step == 0 ? impossible : transforms * real(divide_up(block_, step)) / real(block_);
      });
    }
  }

  void try_prompt(const Codelets<T>& codelets) {
    if (taps_ <= block_) return;
    for (const std::size_t values : convolution_lengths(codelets.lanes, block_ * width_, 2 * block_ * width_))
      try_partitions(best_, {StreamMethod::prompt, &codelets, 0, values}, block_);
  }

  const Targets<T>& targets_;
  std::size_t taps_, block_, width_;
  std::vector<Choice> tails_;
  Choice best_;
};

}  // namespace

template <class T>
StreamLayout<T> cheapest_stream_layout(const Targets<T>& targets, const Problem& problem) {
  return LayoutSearch<T>(targets, problem).cheapest();
}

template StreamLayout<float> cheapest_stream_layout(const Targets<float>&, const Problem&);
template StreamLayout<double> cheapest_stream_layout(const Targets<double>&, const Problem&);

}  // namespace twiddle::simd
