// Symmetric taps, h[k] = h[K-1-k], let two samples share a product. With i = first + j,
//
//     out[j] = sum over k < K/2 of h[k] (x_ext[i - k] + x_ext[i - (K-1-k)]),  plus the middle term if K is
//     odd.
//
// Any lengths. Each output takes ceil(K/2) products and K - 1 additions.
#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"

namespace twiddle {
namespace {

template <class T, class Sample>
class FoldedConvolution final : public StagedPlan<T> {
 public:
  explicit FoldedConvolution(const Problem& problem) : form_(conv_form(problem)) {}

  void execute(const Arrays<T>& arrays) const override {
    const SampleArrays<Sample> a(arrays);
    const Sample* window = view_extended(form_, a.x, form_.window_start(), form_.window_length(), a.scratch);
    for (std::ptrdiff_t j = 0; j < form_.outputs; ++j) a.out[j] = output(a.taps, window + j);
  }

  std::size_t scratch_length() const override { return scalars_in<T, Sample>(form_.window_length()); }
  std::string describe() const override { return conv_node("folded", form_); }

 private:
  Sample output(const Sample* h, const Sample* x) const {
    const std::ptrdiff_t last = form_.taps - 1;
    const std::ptrdiff_t pairs = form_.taps / 2;
    if (pairs == 0) return h[0] * x[0];
    const Sample sum = sum_of_terms(pairs, [=](std::ptrdiff_t k) { return h[k] * (x[k] + x[last - k]); });
    return form_.taps % 2 == 0 ? sum : sum + h[pairs] * x[pairs];
  }

  ConvForm form_;
};

double folded_work(const Problem& p) {
  const std::size_t products = (p.taps + 1) / 2;
  const std::size_t each = p.complex ? 6 * products + 2 * (p.taps - 1) : products + p.taps - 1;
  return static_cast<double>(each) * static_cast<double>(conv_form(p).outputs);
}

std::optional<ClosedForm> folded_count(const Problem& p) {
  return ClosedForm{p.complex ? "(6 ceil(K/2) + 2K - 2) outputs" : "(ceil(K/2) + K - 1) outputs",
                    folded_work(p)};
}

std::string folded_refusal(const Problem& p) { return p.symmetric ? "" : "needs 'symmetric' taps"; }

}  // namespace

Kernel conv_folded_kernel() {
  return {.name = "folded",
          .summary = "symmetric taps: adds the two samples that share a tap, for half the products",
          .kinds = {Kind::conv},
          .features = any_conv_form,
          .refusal = folded_refusal,
          .planners = sample_planners<FoldedConvolution>(),
          .work = folded_work,
          .error_epsilons = product_sum_epsilons,
          .closed_form = folded_count};
}

}  // namespace twiddle
