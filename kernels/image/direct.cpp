// The definition in two dimensions, one sum for each output:
//
//     out[i][j] = sum over k and l of h[k][l] x[top + i - k][left + j - l]
//
// Any sizes. Products with the zeros outside the image are left out, so M x N samples and K x L taps take
// MNKL products in mode `full`, and fewer in the others.
#include "kernels/conv/staged_plan.h"
#include "kernels/image/form.h"

namespace twiddle {
namespace {

/// The taps along one dimension that meet a sample in one output. There is always one.
struct LiveTaps {
  LiveTaps(const ConvForm& form, std::ptrdiff_t output)
      : first_tap(std::max<std::ptrdiff_t>(form.first + output + 1 - form.n, 0)),
        count(std::min(form.first + output + 1, form.taps) - first_tap),
        last_sample(form.first + output - first_tap) {}

  std::ptrdiff_t first_tap;
  std::ptrdiff_t count;
  std::ptrdiff_t last_sample;  ///< The one that first_tap meets.
};

template <class T, class Sample>
class DirectImage final : public StagedPlan<T> {
 public:
  explicit DirectImage(const Problem& problem) : form_(image_form(problem)) {}

  void execute(const Arrays<T>& arrays) const override {
    const SampleArrays<Sample> a(arrays);
    Sample* out = a.out;
    for (std::ptrdiff_t i = 0; i < form_.down.outputs; ++i) {
      const LiveTaps down(form_.down, i);
      for (std::ptrdiff_t j = 0; j < form_.across.outputs; ++j) {
        const LiveTaps across(form_.across, j);
        const Sample* taps = a.taps + down.first_tap * form_.across.taps + across.first_tap;
        const Sample* x = a.x + down.last_sample * form_.across.n + across.last_sample;
        Sample sum = reversed_dot(taps, x, across.count);
        for (std::ptrdiff_t k = 1; k < down.count; ++k)
          sum += reversed_dot(taps + k * form_.across.taps, x - k * form_.across.n, across.count);
        *out++ = sum;
      }
    }
  }

  std::string describe() const override { return image_node("direct", form_); }

 private:
  ImageForm form_;
};

std::optional<ClosedForm> direct_image_count(const Problem& p) {
  // Each output saves the addition of its first term.
  return ClosedForm{p.complex ? "8 products - 2 outputs" : "2 products - outputs",
                    image_sum_work(p) - static_cast<double>(output_length(p))};
}

}  // namespace

Kernel image_direct_kernel() {
  return {.name = "direct",
          .summary = "the definition: one sum of products for each output",
          .kinds = {Kind::conv},
          .planners = sample_planners<DirectImage>(),
          .work = image_sum_work,
          .error_epsilons = image_sum_epsilons,
          .closed_form = direct_image_count,
          .subject = Subject::image};
}

}  // namespace twiddle
