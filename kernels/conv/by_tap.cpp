// The definition with its loops exchanged: for each tap, add a scaled and shifted copy of the signal.
//
//     out[.] += h[k] x_ext[first + . - k]
//
// Any lengths, with the products of `direct`. No addition waits for another, but each loads and stores an
// output, so the outputs are taken in tiles that stay in the first-level cache.
#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"

namespace twiddle {
namespace {

template <class T, class Sample>
class ByTapConvolution final : public StagedPlan<T> {
 public:
  explicit ByTapConvolution(const Problem& problem) : form_(conv_form(problem)) {}

  void execute(const Arrays<T>& arrays) const override {
    constexpr std::ptrdiff_t tile = 8192 / sizeof(Sample);
    const SampleArrays<Sample> a(arrays);
    const Sample* x = live_samples(form_, a.x, a.scratch);
    const std::ptrdiff_t length = form_.live_length();
    const std::ptrdiff_t first = form_.first - form_.live_start();
    for (std::ptrdiff_t left = 0; left < form_.outputs; left += tile) {
      const std::ptrdiff_t right = std::min(left + tile, form_.outputs);
      std::fill(a.out + left, a.out + right, Sample{});
      const std::ptrdiff_t taps_end = std::min(first + right, form_.taps);
      for (std::ptrdiff_t k = std::max<std::ptrdiff_t>(first + left + 1 - length, 0); k < taps_end; ++k) {
        const std::ptrdiff_t begin = std::max(left, k - first);
        const std::ptrdiff_t end = std::min(right, k - first + length);
        add_scaled(a.out + begin, a.taps[k], x + (first + begin - k), end - begin);
      }
    }
  }

  std::size_t scratch_length() const override { return scalars_in<T, Sample>(live_buffer_length(form_)); }
  std::string describe() const override { return conv_node("by-tap", form_); }

 private:
  ConvForm form_;
};

std::optional<ClosedForm> by_tap_count(const Problem& p) {
  return ClosedForm{p.complex ? "8 products" : "2 products", product_sum_work(p)};
}

}  // namespace

Kernel conv_by_tap_kernel() {
  return {.name = "by-tap",
          .summary = "adds a scaled, shifted copy of the signal for each tap",
          .kinds = {Kind::conv},
          .features = any_conv_form,
          .planners = sample_planners<ByTapConvolution>(),
          .work = product_sum_work,
          .error_epsilons = product_sum_epsilons,
          .closed_form = by_tap_count};
}

}  // namespace twiddle
