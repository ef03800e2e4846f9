#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
               {"dB", Align::right}});
  for (std::size_t c = 0; c < result.peaks.size(); ++c) {
    for (const Peak& peak : result.peaks[c]) {
      const double level =
          std::round(100 * decibels(peak.amplitude * peak.amplitude)) / 100 + 0.0;  // No "-0.00".
      table.add({result.peaks.size() > 1 ? result.channel_names[c] : "",
                 fmt::format("{:#.7g}", peak.frequency), fmt::format("{:#.5g}", peak.amplitude),
                 fmt::format("{:.2f}", level)});
    }
  }
  return table.render();
}

Signal spectrum_table(const SpectrumResult& result) {
  const Spectrum& spectrum = result.spectrum;
  Signal table{.names = {result.in_hertz ? "frequency_hz" : "cycles_per_sample"}};
  std::vector<double>& frequencies = table.channels.emplace_back(spectrum.power.front().size());
  for (std::size_t i = 0; i < frequencies.size(); ++i)
    frequencies[i] = spectrum.frequency(static_cast<double>(i));
  for (std::size_t c = 0; c < spectrum.power.size(); ++c) {
    const std::string prefix = spectrum.power.size() > 1 ? result.channel_names[c] + "_" : "";
    table.names.insert(table.names.end(), {prefix + "power", prefix + "db"});
    table.channels.push_back(spectrum.power[c]);
    for (double& power : table.channels.emplace_back(spectrum.power[c])) power = decibels(power);
  }
  return table;
}

}  // namespace twiddle::bench
