// The definition, one sum for each output:
//
//     out[j] = sum over k of h[k] x_ext[first + j - k]
//
// Any lengths. Products with the zeros outside the signal are left out, so n samples and K taps take at most
// nK products in mode `full`. For a Toeplitz matrix each sum is one row times the vector.
#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"

namespace twiddle {
namespace {

template <class T, class Sample>
class DirectConvolution final : public StagedPlan<T> {
 public:
  explicit DirectConvolution(const Problem& problem) : form_(conv_form(problem)) {}

  void execute(const Arrays<T>& arrays) const override {
    const SampleArrays<Sample> a(arrays);
    const Sample* x = live_samples(form_, a.x, a.scratch);
    const std::ptrdiff_t length = form_.live_length();
    const std::ptrdiff_t first = form_.first - form_.live_start();
    for (std::ptrdiff_t j = 0; j < form_.outputs; ++j) {
      const std::ptrdiff_t begin = std::max<std::ptrdiff_t>(first + j + 1 - length, 0);
      const std::ptrdiff_t end = std::min(first + j + 1, form_.taps);
      a.out[j] = reversed_dot(a.taps + begin, x + (first + j - begin), end - begin);
    }
  }

  std::size_t scratch_length() const override { return scalars_in<T, Sample>(live_buffer_length(form_)); }
  std::string describe() const override { return conv_node("direct", form_); }

 private:
  ConvForm form_;
};

std::optional<ClosedForm> direct_convolution_count(const Problem& p) {
  // Each output saves the addition of its first term.
  const double total = product_sum_work(p) - static_cast<double>(output_length(p));
  if (p.kind == Kind::toeplitz) return ClosedForm{p.complex ? "8MN - 2M" : "2MN - M", total};
  return ClosedForm{p.complex ? "8 products - 2 outputs" : "2 products - outputs", total};
}

}  // namespace

Kernel conv_direct_kernel() {
  return {.name = "direct",
          .summary = "the definition: one sum of products for each output",
          .kinds = {Kind::conv, Kind::toeplitz},
          .features = any_conv_form,
          .planners = sample_planners<DirectConvolution>(),
          .work = product_sum_work,
          .error_epsilons = product_sum_epsilons,
          .closed_form = direct_convolution_count};
}

}  // namespace twiddle
