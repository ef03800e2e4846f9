#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "bench/signals/files/errors.h"
#include "bench/signals/tools/spectrum_output.h"

namespace twiddle::bench {
namespace {

std::string frequency_label(const SpectrumResult& result) {
  return result.in_hertz ? "frequency (Hz)" : "frequency (cycles/sample)";
}

const char* level_label(const SpectrumResult& result, bool linear) {
  if (result.is_response) return linear ? "gain" : "gain (dB)";
  return linear ? "amplitude" : "amplitude (dB relative to 1)";
}

std::string spectrum_title(const SpectrumResult& result) {
  if (result.is_response) return "Frequency response of " + printable(result.source);
  const std::string mean = result.segments == 0 ? ""
                                                : fmt::format(", mean of {} segments of {}", result.segments,
                                                              result.spectrum.samples);
  return fmt::format("Spectrum of {} ({}{})", printable(result.source), window_title(result.spectrum.window),
                     mean);
}

// Where a response is all but 0, its phase is that of rounding errors, and is left out.
std::vector<double> unwrapped_phases(const Spectrum& response, std::size_t channel, std::size_t run) {
  const std::vector<double>& power = response.power[channel];
  const double least = 1e-26 * *std::max_element(power.begin(), power.end());
  std::vector<double> phases;
  double phase = 0;
  for (std::size_t bin = 0; bin < power.size(); ++bin) {
    if (power[bin] > least) phase += wrapped_phase(response.phase[channel][bin] - phase);
    if (bin % run == 0) phases.push_back(power[bin] > least ? phase : NAN);
  }
  return phases;
}

}  // namespace

// The curve is on the scale of the list of peaks. A point of it is the highest of a run of bins, so that no
// narrow peak is lost.
std::string spectrum_plot_data(const SpectrumResult& result, bool linear) {
  constexpr std::size_t most_points = 2500;
  constexpr std::size_t most_labels = 5;
  const Spectrum& spectrum = result.spectrum;
  const std::size_t bins = spectrum.bins();
  const std::size_t run = (bins + most_points - 1) / most_points;
  const auto level = [&](double amplitude) { return linear ? amplitude : decibels(amplitude * amplitude); };
  nlohmann::json data = {{"title", spectrum_title(result)},
                         {"x_label", frequency_label(result)},
                         {"y_label", level_label(result, linear)},
                         {"linear", linear},
                         {"phase", result.with_phase}};
  for (std::size_t first = 0; first < bins; first += run) {
    data["x"].push_back(spectrum.frequency(static_cast<double>(first + std::min(first + run, bins) - 1) / 2));
  }
  for (std::size_t c = 0; c < spectrum.power.size(); ++c) {
    std::vector<double> levels((bins + run - 1) / run);
    for (std::size_t bin = 0; bin < bins; ++bin) {
      const double amplitude =
          result.is_response ? std::sqrt(spectrum.power[c][bin]) : spectrum.amplitude(c, bin);
      levels[bin / run] = std::max(levels[bin / run], amplitude);
    }
    std::transform(levels.begin(), levels.end(), levels.begin(), level);
    data["series"].push_back({{"name", printable(result.channel_names[c])}, {"y", levels}});
    if (result.is_response && result.with_phase)
      data["series"].back()["phase"] = unwrapped_phases(spectrum, c, run);
    for (std::size_t i = 0;
         i < std::min(result.peaks[c].size(), spectrum.power.size() == 1 ? most_labels : 1); ++i) {
      const Peak& peak = result.peaks[c][i];
      data["peaks"].push_back(
          {{"x", peak.frequency},
           {"y", level(peak.amplitude)},
           {"phase", peak.phase},
           {"label", fmt::format("{:.5g}{}", peak.frequency, result.in_hertz ? " Hz" : "")}});
    }
  }
  return data.dump();
}

std::string spectrogram_plot_data(const SpectrumResult& result, const SpectrogramImage& image,
                                  std::size_t hop, bool linear) {
  const Spectrum& spectrum = result.spectrum;
  const auto levels = image.levels();
  const double start = static_cast<double>(spectrum.samples - hop) / 2;
  const auto time = [&](std::size_t segments) {
    return (start + static_cast<double>(segments * hop)) / spectrum.rate;
  };
  const auto frequency = [&](std::size_t bins) {
    return spectrum.frequency(static_cast<double>(bins) - 0.5);
  };
  const std::size_t spans = levels.front().size();
  const std::size_t bands = levels.front().front().size();
  nlohmann::json data = {
      {"title", fmt::format("Spectrogram of {} ({} of {})", printable(result.source),
                            window_title(spectrum.window), spectrum.samples)},
      {"x_label", result.in_hertz ? "time (s)" : "sample"},
      {"y_label", frequency_label(result)},
      {"level_label", level_label(result, linear)},
      {"linear", linear},
      {"extent",
       {time(0), time(spans * image.segments_in_span()), frequency(0),
        frequency(bands * image.bins_in_band())}},
      {"limits", {time(0), time(result.segments), frequency(0), frequency(spectrum.bins())}}};
  for (std::size_t c = 0; c < levels.size(); ++c) {
    std::string cells;
    for (const std::vector<double>& span : levels[c]) {
      for (const double level : span) cells += fmt::format("{:.1f} ", level);
    }
    data["channels"].push_back(
        {{"name", printable(result.channel_names[c])}, {"bands", bands}, {"levels", cells}});
  }
  return data.dump();
}

}  // namespace twiddle::bench
