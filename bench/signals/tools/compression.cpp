#include "bench/signals/tools/compression.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "bench/signals/files/errors.h"
#include "bench/signals/tools/computation.h"

namespace twiddle::bench {
namespace {

// Blocks side by side for the DFT and DCT. For the MDCT they overlap by half, under the sine window, whose
// squares add up to one, so that the aliases of neighbouring blocks cancel.
class BlockCoder {
 public:
  BlockCoder(const KernelChoice& choice, CodingTransform transform, std::size_t block) : hop_(block) {
    const bool lapped = transform == CodingTransform::mdct;
    const bool dft = transform == CodingTransform::dft;
    forward_ = plan_computation(choice, {.kind = lapped ? Kind::mdct
                                                 : dft  ? Kind::rfft
                                                        : Kind::dct2,
                                         .n = block,
                                         .scaling = lapped ? Scaling::standard : Scaling::ortho});
    const Problem inverse{.kind = lapped ? Kind::imdct
                                  : dft  ? Kind::irfft
                                         : Kind::dct3,
                          .n = block,
                          .scaling = lapped ? Scaling::standard : Scaling::ortho};
    inverse_ = plan_computation(choice, inverse);
    block_scalars_ = input_length(inverse);
    window_.assign(output_length(inverse), 1);
    for (std::size_t i = 0; lapped && i < window_.size(); ++i) {
      const double position = (static_cast<double>(i) + 0.5) / static_cast<double>(window_.size());
      window_[i] = std::numbers::sqrt2 * std::sin(std::numbers::pi * position);
    }
  }

  std::vector<double> analyse(const std::vector<double>& samples) const {
    std::vector<double> padded(padded_length(samples.size()));
    std::copy(samples.begin(), samples.end(), padded.data() + overlap());
    std::vector<double> coefficients;
    std::vector<double> windowed(window_.size());
    for (std::size_t first = 0; first + window_.size() <= padded.size(); first += hop_) {
      for (std::size_t i = 0; i < window_.size(); ++i) windowed[i] = window_[i] * padded[first + i];
      const std::vector<double> block = forward_(windowed);
      coefficients.insert(coefficients.end(), block.begin(), block.end());
    }
    return coefficients;
  }

  std::vector<double> synthesise(std::span<const double> coefficients, std::size_t samples) const {
    std::vector<double> padded(padded_length(samples));
    for (std::size_t b = 0; b * block_scalars_ < coefficients.size(); ++b) {
      const std::vector<double> block = inverse_(coefficients.subspan(b * block_scalars_, block_scalars_));
      for (std::size_t i = 0; i < window_.size(); ++i) padded[b * hop_ + i] += window_[i] * block[i];
    }
    return {padded.data() + overlap(), padded.data() + overlap() + samples};
  }

  /// Over the orthonormal transform.
  double gain() const { return overlap() == 0 ? 1 : std::sqrt(static_cast<double>(hop_)); }

 private:
  std::size_t overlap() const { return window_.size() - hop_; }
  std::size_t padded_length(std::size_t samples) const {
    return (samples + hop_ - 1) / hop_ * hop_ + 2 * overlap();
  }

  std::size_t hop_;
  std::size_t block_scalars_;
  std::vector<double> window_;
  Computation forward_, inverse_;
};

// A coefficient is `width` scalars.
std::vector<double> coefficient_sizes(const std::vector<double>& scalars, std::size_t width) {
  std::vector<double> sizes(scalars.size() / width);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    sizes[i] = width == 1 ? std::abs(scalars[i]) : std::hypot(scalars[2 * i], scalars[2 * i + 1]);
    if (!std::isfinite(sizes[i]))
      reject("a coefficient is not finite: the samples are too large, or the kernel is wrong");
  }
  return sizes;
}

void keep_largest(std::vector<double>& scalars, std::size_t width, double fraction) {
  const std::vector<double> sizes = coefficient_sizes(scalars, width);
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  const auto first_dropped =
      order.begin() + std::max(1LL, std::llround(fraction * static_cast<double>(sizes.size())));
  std::nth_element(order.begin(), first_dropped, order.end(), [&](std::size_t a, std::size_t b) {
    return sizes[a] != sizes[b] ? sizes[a] > sizes[b] : a < b;
  });
  for (auto i = first_dropped; i != order.end(); ++i) std::fill_n(&scalars[*i * width], width, 0);
}

void drop_below(std::vector<double>& scalars, std::size_t width, double threshold) {
  const std::vector<double> sizes = coefficient_sizes(scalars, width);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] < threshold) std::fill_n(&scalars[i * width], width, 0);
  }
}

void quantize(std::vector<double>& scalars, int bits) {
  double largest = 0;
  for (const double value : scalars) largest = std::max(largest, std::abs(value));
  const double step = largest / (std::ldexp(1, bits - 1) - 1);
  if (step == 0) return;
  for (double& value : scalars) value = std::nearbyint(value / step) * step;
}

}  // namespace

CompressionOutcome compress(const KernelChoice& choice, Signal& signal, const Compression& compression) {
  const std::size_t usual_block = compression.transform == CodingTransform::mdct ? 1024 : signal.frames();
  const BlockCoder coder(choice, compression.transform,
                         compression.block != 0 ? compression.block : usual_block);
  const std::size_t width = compression.transform == CodingTransform::dft ? 2 : 1;
  CompressionOutcome outcome;
  for (std::vector<double>& channel : signal.channels) {
    std::vector<double> coefficients = coder.analyse(channel);
    if (compression.keep) keep_largest(coefficients, width, *compression.keep);
    if (compression.threshold) drop_below(coefficients, width, *compression.threshold * coder.gain());
    if (compression.bits) quantize(coefficients, *compression.bits);
    for (const double size : coefficient_sizes(coefficients, width)) {
      ++outcome.coefficients;
      if (size != 0) ++outcome.nonzero;
    }
    std::vector<double> decoded = coder.synthesise(coefficients, channel.size());
    for (std::size_t i = 0; i < channel.size(); ++i) {
      outcome.signal_energy += channel[i] * channel[i];
      outcome.noise_energy += (decoded[i] - channel[i]) * (decoded[i] - channel[i]);
    }
    channel = std::move(decoded);
  }
  return outcome;
}

}  // namespace twiddle::bench
