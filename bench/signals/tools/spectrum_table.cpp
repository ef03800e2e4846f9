#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bench/signals/tools/spectrum_output.h"
#include "bench/support/table.h"

namespace twiddle::bench {

std::string peak_listing(const SpectrumResult& result) {
  if (std::all_of(result.peaks.begin(), result.peaks.end(),
                  [](const auto& peaks) { return peaks.empty(); })) {
    return "No frequency stands out.\n";
  }
  Table table({{"channel"},
               {result.in_hertz ? "Hz" : "cycles/sample", Align::right},
               {result.is_response ? "gain" : "amplitude", Align::right},
               {"dB", Align::right},
               {"phase (rad)", Align::right}});
  for (std::size_t c = 0; c < result.peaks.size(); ++c) {
    for (const Peak& peak : result.peaks[c]) {
      const double level =
          std::round(100 * decibels(peak.amplitude * peak.amplitude)) / 100 + 0.0;  // No "-0.00".
      table.add({result.peaks.size() > 1 ? result.channel_names[c] : "",
                 fmt::format("{:#.7g}", peak.frequency), fmt::format("{:#.5g}", peak.amplitude),
                 fmt::format("{:.2f}", level),
                 result.with_phase ? fmt::format("{:.4f}", std::round(1e4 * peak.phase) / 1e4 + 0.0) : ""});
    }
  }
  return table.render();
}

Signal spectrum_table(const SpectrumResult& result, const Spectrum& spectrum,
                      const std::vector<double>& factors) {
  Signal table{.names = {result.in_hertz ? "frequency_hz" : "cycles_per_sample"}};
  std::vector<double>& frequencies = table.channels.emplace_back(spectrum.bins());
  for (std::size_t i = 0; i < frequencies.size(); ++i)
    frequencies[i] = spectrum.frequency(static_cast<double>(i));
  for (std::size_t c = 0; c < spectrum.power.size(); ++c) {
    const std::string prefix = spectrum.power.size() > 1 ? result.channel_names[c] + "_" : "";
    table.names.insert(table.names.end(), {prefix + (factors.empty() ? "power" : "density"), prefix + "db"});
    std::vector<double> power = spectrum.power[c];
    for (std::size_t i = 0; i < factors.size(); ++i) power[i] *= factors[i];
    table.channels.push_back(power);
    for (double& level : table.channels.emplace_back(std::move(power))) level = decibels(level);
    if (spectrum.phase.empty()) continue;
    table.names.push_back(prefix + "phase_rad");
    table.channels.push_back(spectrum.phase[c]);
  }
  return table;
}

Signal spectrogram_rows(const SpectrumResult& result, const Spectrum& spectrum,
                        const std::vector<double>& factors, double time) {
  Signal rows = spectrum_table(result, spectrum, factors);
  rows.names.insert(rows.names.begin(), result.in_hertz ? "time_s" : "sample");
  rows.channels.emplace(rows.channels.begin(), spectrum.bins(), time);
  return rows;
}

}  // namespace twiddle::bench
