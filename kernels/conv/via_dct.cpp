// The DCT-II writes the reflected signal as a sum of cosines cos(pi j (i + 1/2) / n), and symmetric taps only
// scale a cosine, by their frequency response at pi j / n. With g the taps from the middle on,
//
//     K odd     out = DCT-III(DCT-II(x) DCT-I(g)) / 2n
//     K even    out = DCT-I(DCT-II(x) DCT-II(g)) / 2n  without its first value, for a shift of half a sample
//
// where a DCT-I has n + 1 points. Any lengths, in mode `reflect`, and nothing is padded.
#include "kernels/conv/cyclic.h"
#include "kernels/conv/time_domain.h"
#include "kernels/core/best.h"

namespace twiddle {
namespace {

template <class T>
class DctConvolution final : public StagedPlan<T> {
 public:
  explicit DctConvolution(const Problem& problem)
      : form_(conv_form(problem)),
        odd_(form_.taps % 2 == 1),
        width_(problem.complex ? 2 : 1),
        array_length_(width_ * (form_.n + 1)),
        dct1_(best_plan<T>(Kind::dct1, problem.n + 1)),
        dct2_(best_plan<T>(Kind::dct2, problem.n)),
        dct3_(odd_ ? best_plan<T>(Kind::dct3, problem.n) : nullptr) {}

  std::size_t prepared_length() const override { return array_length_; }

  void prepare(const T* taps, T* response, T* scratch) const override {
    const std::ptrdiff_t n = form_.n;
    const std::ptrdiff_t points = odd_ ? n + 1 : n;
    const auto scale = static_cast<T>(0.5L / static_cast<long double>(n));
    // The reflected signal has period 2n, so taps that far apart act as one.
    std::ptrdiff_t k = form_.first % (2 * n);
    for (std::ptrdiff_t lag = 0; lag < points; ++lag) {
      for (std::ptrdiff_t part = 0; part < width_; ++part) {
        scratch[width_ * lag + part] =
            k < form_.taps ? aliased_sum(taps + part, width_ * k, width_ * form_.taps, width_ * 2 * n) * scale
                           : T{};
      }
      if (++k == 2 * n) k = 0;
    }
    transform(odd_ ? *dct1_ : *dct2_, points, scratch, response, scratch + array_length_);
  }

  void execute(const Arrays<T>& arrays) const override {
    const std::ptrdiff_t n = form_.n;
    T* const shifted = arrays.scratch + array_length_;
    T* const scratch = shifted + array_length_;
    transform(*dct2_, n, arrays.in, arrays.scratch, scratch);
    if (width_ == 2) {
      multiply_spectra(arrays.scratch, arrays.operand, n);
    } else {
      for (std::ptrdiff_t j = 0; j < n; ++j) arrays.scratch[j] *= arrays.operand[j];
    }
    if (odd_) return transform(*dct3_, n, arrays.scratch, arrays.out, scratch);
    std::fill_n(arrays.scratch + width_ * n, width_, T{});
    transform(*dct1_, n + 1, arrays.scratch, shifted, scratch);
    std::copy_n(shifted + width_, width_ * n, arrays.out);
  }

  std::size_t scratch_length() const override {
    return (1 + width_) * array_length_ +
           std::max({dct1_->scratch_length(), dct2_->scratch_length(), odd_ ? dct3_->scratch_length() : 0});
  }

  std::string describe() const override { return conv_node("via-dct", form_, dct2_->describe()); }

 private:
  /// A DCT is real, so complex samples are transformed one part at a time.
  void transform(const Plan<T>& dct, std::ptrdiff_t points, const T* in, T* out, T* scratch) const {
    if (width_ == 1) return dct.execute({in, out, scratch});
    for (std::ptrdiff_t part = 0; part < 2; ++part) {
      for (std::ptrdiff_t k = 0; k < points; ++k) scratch[k] = in[2 * k + part];
      dct.execute({scratch, scratch + points, scratch + 2 * points});
      for (std::ptrdiff_t k = 0; k < points; ++k) out[2 * k + part] = scratch[points + k];
    }
  }

  ConvForm form_;
  bool odd_;
  std::ptrdiff_t width_;  // Scalars in a sample.
  std::size_t array_length_;
  PlanPtr<T> dct1_;
  PlanPtr<T> dct2_;
  PlanPtr<T> dct3_;
};

std::string via_dct_refusal(const Problem& p) {
  if (p.mode != ConvMode::reflect || !p.symmetric) return "needs mode 'reflect' and 'symmetric' taps";
  return p.n < max_size ? "" : "needs a DCT above the size limit";
}

double via_dct_work(const Problem& p) {
  const auto n = static_cast<double>(p.n);
  return (p.complex ? 2 : 1) * (10 * n * std::log2(2 * n) + 2 * static_cast<double>(p.taps));
}

}  // namespace

Kernel conv_via_dct_kernel() {
  return {.name = "via-dct",
          .summary = "mode reflect with symmetric taps, which the DCT-II diagonalises",
          .kinds = {Kind::conv},
          .refusal = via_dct_refusal,
          .planners = staged_planners<DctConvolution>(),
          .work = via_dct_work};
}

}  // namespace twiddle
