#include "bench/signals/tools/peaks.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace twiddle::bench {
namespace {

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

// Interpolation less than doubles a bin, so most summits of a long spectrum need none. Two more than `most`
// are counted, since those at 0 Hz and at half the rate weigh half.
void keep_contenders(std::vector<Summit>& summits, std::size_t most) {
  if (summits.size() <= most || summits.size() - most <= 2) return;
  std::vector<double> heights(summits.size());
  std::transform(summits.begin(), summits.end(), heights.begin(), [](const Summit& s) { return s.at; });
  const auto last = heights.begin() + static_cast<std::ptrdiff_t>(most + 1);
  std::nth_element(heights.begin(), last, heights.end(), std::greater());
  std::erase_if(summits, [&](const Summit& s) { return s.at < *last / 2; });
}

template <class Estimate>
Peaks strongest_peaks(const Spectrum& spectrum, std::size_t most, const Estimate& estimate) {
  Peaks all;
  for (std::size_t c = 0; c < spectrum.power.size(); ++c) {
    std::vector<Summit> summits = summits_of(spectrum, spectrum.power[c]);
    keep_contenders(summits, most);
    std::vector<Peak>& peaks = all.emplace_back();
    for (const Summit& summit : summits) peaks.push_back(estimate(c, summit));
    std::stable_sort(peaks.begin(), peaks.end(),
                     [](const Peak& a, const Peak& b) { return a.amplitude > b.amplitude; });
    peaks.resize(std::min(most, peaks.size()));
  }
  return all;
}

}  // namespace

// Without padding, the bins fall steadily away from a tone, so that no side lobe shows as a peak.
Peaks strongest_tones(const Spectrum& spectrum, std::size_t most) {
  return strongest_peaks(spectrum, most, [&](std::size_t c, const Summit& s) {
    const double offset = tone_offset(spectrum.window, s.below, s.at, s.above);
    return Peak{
        spectrum.frequency(static_cast<double>(s.index) + offset),
        spectrum.amplitude(c, s.index) / window_gain(spectrum.window, offset),
        spectrum.phase.empty() ? 0 : wrapped_phase(spectrum.phase[c][s.index] - std::numbers::pi * offset)};
  });
}

// The top of a parabola through the three.
Peaks highest_gains(const Spectrum& response, std::size_t most) {
  return strongest_peaks(response, most, [&](std::size_t c, const Summit& s) {
    const double offset = (s.above - s.below) / (2 * ((s.at - s.below) + (s.at - s.above)));
    Peak peak{response.frequency(static_cast<double>(s.index) + offset),
              s.at + (s.above - s.below) * offset / 4};
    if (!response.phase.empty()) {
      const std::vector<double>& phase = response.phase[c];
      const std::size_t next = (s.index + (offset > 0 ? 1 : phase.size() - 1)) % phase.size();
      peak.phase =
          wrapped_phase(phase[s.index] + std::abs(offset) * wrapped_phase(phase[next] - phase[s.index]));
    }
    return peak;
  });
}

}  // namespace twiddle::bench
