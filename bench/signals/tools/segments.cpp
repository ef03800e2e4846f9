#include "bench/signals/tools/segments.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"

namespace twiddle::bench {
namespace {

void subtract_mean(std::vector<double>& samples, std::size_t width) {
  for (std::size_t part = 0; part < width; ++part) {
    double sum = 0;
    for (std::size_t i = part; i < samples.size(); i += width) sum += samples[i];
    const double mean = sum * static_cast<double>(width) / static_cast<double>(samples.size());
    for (std::size_t i = part; i < samples.size(); i += width) samples[i] -= mean;
  }
}

}  // namespace

WelchAverage average_segments(const KernelChoice& choice, const ReadFrames& read,
                              const Segmenting& segmenting, const TakeSegment& take) {
  Signal held = read(segmenting.length);
  if (held.frames() < segmenting.length) {
    reject("a segment of {} is longer than the {} samples of the input", segmenting.length, held.frames());
  }
  const Periodogram periodogram(choice, held, segmenting.length, segmenting.length, segmenting.window);
  WelchAverage average{periodogram.blank()};
  average.spectrum.power.assign(held.channels.size(), std::vector<double>(average.spectrum.bins()));
  for (; held.frames() == segmenting.length; append_frames(held, read(segmenting.hop))) {
    Spectrum spectrum = periodogram.blank();
    for (std::size_t c = 0; c < held.channels.size(); ++c) {
      std::vector<double>& channel = held.channels[c];
      std::vector<double> detrended = segmenting.detrend ? channel : std::vector<double>();
      if (segmenting.detrend) subtract_mean(detrended, held.width());
      periodogram.add_channel(segmenting.detrend ? detrended : channel, false, spectrum);
      std::vector<double>& sum = average.spectrum.power[c];
      std::transform(sum.begin(), sum.end(), spectrum.power[c].begin(), sum.begin(), std::plus());
      channel.erase(channel.begin(),
                    channel.begin() + static_cast<std::ptrdiff_t>(segmenting.hop * held.width()));
    }
    const auto twice_middle =
        static_cast<double>(2 * average.segments++ * segmenting.hop + segmenting.length);
    if (take) take(spectrum, twice_middle / 2 / spectrum.rate);
  }
  for (std::vector<double>& sum : average.spectrum.power) {
    for (double& power : sum) power /= static_cast<double>(average.segments);
  }
  return average;
}

std::vector<double> density_factors(const Spectrum& spectrum) {
  const std::vector<double> weights = window_weights(spectrum.window, spectrum.samples);
  const double energy = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  std::vector<double> factors(spectrum.bins());
  for (std::size_t k = 0; k < factors.size(); ++k) factors[k] = spectrum.sides(k) / (spectrum.rate * energy);
  return factors;
}

// When the spans have become too many, each two join.
void SpectrogramImage::add(const Spectrum& spectrum) {
  constexpr std::size_t most_bands = 520, most_spans = 1024;
  bins_in_band_ = (spectrum.bins() + most_bands - 1) / most_bands;
  amplitudes_.resize(spectrum.power.size());
  const bool is_full = segments_ == most_spans * segments_in_span_;
  if (is_full) segments_in_span_ *= 2;
  for (std::size_t c = 0; c < amplitudes_.size(); ++c) {
    std::vector<std::vector<double>>& spans = amplitudes_[c];
    for (std::size_t i = 0; is_full && i < most_spans / 2; ++i) {
      for (std::size_t band = 0; band < spans[i].size(); ++band) {
        spans[i][band] = std::max(spans[2 * i][band], spans[2 * i + 1][band]);
      }
    }
    if (is_full) spans.resize(most_spans / 2);
    if (segments_ % segments_in_span_ == 0) spans.emplace_back((spectrum.bins() - 1) / bins_in_band_ + 1);
    for (std::size_t k = 0; k < spectrum.bins(); ++k) {
      double& cell = spans.back()[k / bins_in_band_];
      cell = std::max(cell, spectrum.amplitude(c, k));
    }
  }
  ++segments_;
}

std::vector<std::vector<std::vector<double>>> SpectrogramImage::levels() const {
  auto levels = amplitudes_;
  for (auto& spans : levels) {
    for (std::vector<double>& span : spans) {
      for (double& cell : span) cell = decibels(cell * cell);
    }
  }
  return levels;
}

}  // namespace twiddle::bench
