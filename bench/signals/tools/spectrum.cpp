#include "bench/signals/tools/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bench/signals/files/errors.h"
#include "bench/signals/tools/computation.h"

namespace twiddle::bench {
namespace {

std::size_t index_of_zero_hertz(const Spectrum& spectrum) {
  return spectrum.two_sided ? spectrum.points / 2 : 0;
}

// The magnitudes of one bin and its neighbours.
struct Summit {
  std::size_t index;
  double below, at, above;
};

// A spectrum is periodic, and a real signal's is also even: that gives the ends their neighbours.
std::vector<Summit> summits_of(const Spectrum& spectrum, const std::vector<double>& power) {
  const auto magnitude = [&](std::size_t index) {
    index %= spectrum.points;
    return std::sqrt(power[spectrum.two_sided ? index : std::min(index, spectrum.points - index)]);
  };
  constexpr double rounding = 1e-12;
  const double noise = rounding * std::sqrt(*std::max_element(power.begin(), power.end()));
  std::vector<Summit> summits;
  for (std::size_t i = 0; i < power.size(); ++i) {
    const Summit summit{i, magnitude(i + spectrum.points - 1), magnitude(i), magnitude(i + 1)};
    const bool stands_out = summit.at > std::min(summit.below, summit.above) + noise;
    if (stands_out && summit.at > summit.below && summit.at >= summit.above) summits.push_back(summit);
  }
  return summits;
}

template <class Estimate>
Peaks strongest_peaks(const Spectrum& spectrum, std::size_t most, const Estimate& estimate) {
  Peaks all;
  for (const std::vector<double>& power : spectrum.power) {
    std::vector<Peak>& peaks = all.emplace_back();
    for (const Summit& summit : summits_of(spectrum, power)) peaks.push_back(estimate(summit));
    std::stable_sort(peaks.begin(), peaks.end(),
                     [](const Peak& a, const Peak& b) { return a.amplitude > b.amplitude; });
    peaks.resize(std::min(most, peaks.size()));
  }
  return all;
}

}  // namespace

double Spectrum::frequency(double index) const {
  return (index - static_cast<double>(index_of_zero_hertz(*this))) * rate / static_cast<double>(points);
}

std::size_t Spectrum::nearest_index(double frequency) const {
  const double index =
      frequency / rate * static_cast<double>(points) + static_cast<double>(index_of_zero_hertz(*this));
  return std::min(static_cast<std::size_t>(std::round(std::max(index, 0.0))), power.front().size() - 1);
}

Spectrum power_spectrum(const KernelChoice& choice, const Signal& signal, std::size_t points, Window window) {
  Spectrum spectrum{
      .points = points, .two_sided = signal.complex, .rate = signal.rate != 0 ? signal.rate : 1};
  const Computation dft =
      plan_computation(choice, {.kind = signal.complex ? Kind::fft : Kind::rfft, .n = points});
  const double step = 2 * std::numbers::pi / static_cast<double>(signal.frames());
  for (std::vector<double> samples : signal.channels) {
    for (std::size_t i = 0; window == Window::hann && i < signal.frames(); ++i) {
      const double weight = 1 - std::cos(step * static_cast<double>(i));
      for (std::size_t part = 0; part < signal.width(); ++part) samples[i * signal.width() + part] *= weight;
    }
    samples.resize(points * signal.width());
    const std::vector<double> bins = dft(samples);
    std::vector<double>& power = spectrum.power.emplace_back(bins.size() / 2);
    for (std::size_t k = 0; k < power.size(); ++k) {
      const double value = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
      if (!std::isfinite(value))
        reject("the power is not finite: the samples are too large, or the kernel is wrong");
      power[(k + index_of_zero_hertz(spectrum)) % power.size()] = value;
    }
  }
  return spectrum;
}

// Under a Hann window, a tone d bins from bin k has there sinc(d) / (1 - d^2) of its magnitude, from which
// d = 2 (above - below) / (below + 2 at + above). Those values fall steadily with |d|, so without padding no
// side lobe shows as a peak.
Peaks strongest_tones(const KernelChoice& choice, const Signal& signal, std::size_t most) {
  const std::size_t n = signal.frames();
  const Spectrum spectrum = power_spectrum(choice, signal, n, Window::hann);
  return strongest_peaks(spectrum, most, [&](const Summit& s) {
    const double offset = std::clamp(2 * (s.above - s.below) / (s.below + 2 * s.at + s.above), -0.5, 0.5);
    const double angle = std::numbers::pi * offset;
    const double scalloping = offset == 0 ? 1 : std::sin(angle) / angle / (1 - offset * offset);
    const bool has_mirror_image = !signal.complex && s.index != 0 && 2 * s.index != n;
    return Peak{spectrum.frequency(static_cast<double>(s.index) + offset),
                (has_mirror_image ? 2 : 1) * s.at / scalloping / static_cast<double>(n)};
  });
}

Peaks highest_gains(const Spectrum& response, std::size_t most) {
  return strongest_peaks(response, most, [&](const Summit& s) {  // The top of a parabola through the three.
    const double offset = (s.above - s.below) / (2 * ((s.at - s.below) + (s.at - s.above)));
    return Peak{response.frequency(static_cast<double>(s.index) + offset),
                s.at + (s.above - s.below) * offset / 4};
  });
}

double decibels(double power) { return std::max(10 * std::log10(power), -400.0); }

}  // namespace twiddle::bench
