// Convolution is the product of polynomials, and three products of halves make one of wholes:
//
//     (a0 + a1 z)(b0 + b1 z) = a0 b0 + ((a0 + a1)(b0 + b1) - a0 b0 - a1 b1) z + a1 b1 z^2
//
// Two arrays of m samples take about m^log2(3) = m^1.585 operations. Any lengths: the longer array is cut
// into pieces about as long as the shorter. The subtraction cancels, so the error grows with each level.
#include <cmath>

#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"

namespace twiddle {
namespace {

// At this length and below, the definition is quicker.
constexpr std::ptrdiff_t karatsuba_leaf = 24;

constexpr std::ptrdiff_t karatsuba_scratch(std::ptrdiff_t m) {
  return m <= karatsuba_leaf ? 0 : 4 * ((m + 1) / 2) + karatsuba_scratch((m + 1) / 2);
}

/// product[0 .. 2m-1) = a[0..m) convolved with b[0..m).
template <class Sample>
void karatsuba_product(const Sample* a, const Sample* b, std::ptrdiff_t m, Sample* product, Sample* scratch) {
  if (m <= karatsuba_leaf) {
    for (std::ptrdiff_t j = 0; j < m; ++j) product[j] = reversed_dot(a, b + j, j + 1);
    for (std::ptrdiff_t j = 1; j < m; ++j) product[m - 1 + j] = reversed_dot(a + j, b + m - 1, m - j);
    return;
  }
  const std::ptrdiff_t low = (m + 1) / 2;
  const std::ptrdiff_t high = m - low;
  Sample* const a_sum = scratch;
  Sample* const b_sum = scratch + low;
  Sample* const middle = scratch + 2 * low;
  for (std::ptrdiff_t k = 0; k < low; ++k) {
    a_sum[k] = k < high ? a[k] + a[low + k] : a[k];
    b_sum[k] = k < high ? b[k] + b[low + k] : b[k];
  }
  karatsuba_product(a_sum, b_sum, low, middle, scratch + 4 * low);
  karatsuba_product(a, b, low, product, scratch + 4 * low);
  karatsuba_product(a + low, b + low, high, product + 2 * low, scratch + 4 * low);
  product[2 * low - 1] = Sample{};
  for (std::ptrdiff_t k = 0; k < 2 * low - 1; ++k) middle[k] = middle[k] - product[k];
  for (std::ptrdiff_t k = 0; k < 2 * high - 1; ++k) middle[k] = middle[k] - product[2 * low + k];
  for (std::ptrdiff_t k = 0; k < m - 1; ++k) product[low + k] += middle[k];
}

/// Pieces may be up to half longer than the shorter array, where that saves a last piece of mostly zeros.
std::ptrdiff_t karatsuba_piece(const ConvForm& form) {
  const std::ptrdiff_t shorter = std::min(form.taps, form.live_length());
  const std::ptrdiff_t longer = std::max(form.taps, form.live_length());
  const std::ptrdiff_t pieces = (longer + shorter / 2) / shorter;
  return pieces > 4 ? shorter : std::max(shorter, (longer + pieces - 1) / pieces);
}

template <class T, class Sample>
class KaratsubaConvolution final : public StagedPlan<T> {
 public:
  explicit KaratsubaConvolution(const Problem& problem)
      : form_(conv_form(problem)), piece_(karatsuba_piece(form_)) {}

  void execute(const Arrays<T>& arrays) const override {
    const SampleArrays<Sample> a(arrays);
    Sample* const padded_shorter = a.scratch + live_buffer_length(form_);
    Sample* const padded_piece = padded_shorter + piece_;
    Sample* const product = padded_piece + piece_;

    Factor longer = {live_samples(form_, a.x, a.scratch), form_.live_length()};
    Factor shorter = {a.taps, form_.taps};
    if (longer.length < shorter.length) std::swap(longer, shorter);

    const Sample* factor = piece_of(shorter, 0, padded_shorter);
    OverlapAdder<Sample> result(a.out, form_.outputs);
    for (std::ptrdiff_t start = 0; start < longer.length; start += piece_) {
      karatsuba_product(piece_of(longer, start, padded_piece), factor, piece_, product, product + 2 * piece_);
      result.add(product, form_.live_start() + start - form_.first, 2 * piece_ - 1);
    }
  }

  std::size_t scratch_length() const override {
    return scalars_in<T, Sample>(live_buffer_length(form_) + 4 * piece_ + karatsuba_scratch(piece_));
  }

  std::string describe() const override {
    return conv_node("karatsuba", form_, "pieces of " + std::to_string(piece_));
  }

 private:
  struct Factor {
    const Sample* samples;
    std::ptrdiff_t length;
  };

  const Sample* piece_of(Factor array, std::ptrdiff_t start, Sample* buffer) const {
    return view_extended({.n = array.length}, array.samples, start, piece_, buffer);
  }

  ConvForm form_;
  std::ptrdiff_t piece_;
};

double karatsuba_work(const Problem& p) {
  const ConvForm form = conv_form(p);
  const auto piece = static_cast<double>(karatsuba_piece(form));
  const double pieces = std::ceil(static_cast<double>(std::max(form.taps, form.live_length())) / piece);
  return (p.complex ? 4 : 1) * pieces * std::min(2 * piece * piece, 10 * std::pow(piece, std::log2(3.0)));
}

// A level trebles the variance of the error in the middle outputs, which are the worst. Where the taps span
// several periods of the extended signal its halves add up in step, and the factor is five. The constant
// leaves room for a problem with one output, whose error is a single draw.
double karatsuba_epsilons(const Problem& p) {
  const ConvForm form = conv_form(p);
  const bool repeats = form.extension != Extension::zeros && form.taps > form.n;
  const double levels = std::log2(static_cast<double>(karatsuba_piece(form)) / karatsuba_leaf);
  return summation_epsilons(karatsuba_leaf) + 8 * std::pow(repeats ? 5 : 3, levels / 2);
}

}  // namespace

Kernel conv_karatsuba_kernel() {
  return {.name = "karatsuba",
          .summary = "three half-length products instead of four, recursively",
          .kinds = {Kind::conv},
          .features = any_conv_form,
          .planners = sample_planners<KaratsubaConvolution>(),
          .work = karatsuba_work,
          .error_epsilons = karatsuba_epsilons};
}

}  // namespace twiddle
