// The report package draws the plot, from a JSON file that scripts/twiddle_report/spectrum.py describes.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "bench/cli/python.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/tools/spectrum_output.h"

namespace twiddle::bench {
namespace {

class ScratchFile {
 public:
  explicit ScratchFile(const std::string& extension) {
    const char* folder = std::getenv("TMPDIR");
    path_ =
        fmt::format("{}/twiddle-XXXXXX.{}", folder != nullptr && *folder != 0 ? folder : P_tmpdir, extension);
    const Descriptor made(mkstemps(path_.data(), static_cast<int>(extension.size()) + 1));
    if (made.get() < 0) throw_file_error("cannot write", path_);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// A recording is drawn on the scale of its list of peaks, where a sinusoid of amplitude 1 is at 0 dB.
double plotted_level(const SpectrumResult& result, std::size_t channel, std::size_t bin) {
  const Spectrum& spectrum = result.spectrum;
  const double power = spectrum.power[channel][bin];
  if (result.recorded_frames == 0) return decibels(power);
  const bool has_mirror_image = !spectrum.two_sided && bin != 0 && 2 * bin != spectrum.points;
  const double scale = (has_mirror_image ? 2 : 1) / static_cast<double>(result.recorded_frames);
  return decibels(power * scale * scale);
}

const char* level_label(const SpectrumResult& result) {
  if (result.is_response) return "gain (dB)";
  return result.recorded_frames == 0 ? "power of the unnormalised DFT (dB)" : "amplitude (dB relative to 1)";
}

// A point of the plot is the highest of a run of bins, so that no narrow peak is lost.
nlohmann::json spectrum_plot_data(const SpectrumResult& result) {
  constexpr std::size_t most_points = 2500;
  constexpr std::size_t most_labels = 5;
  const Spectrum& spectrum = result.spectrum;
  const std::size_t bins = spectrum.power.front().size();
  const std::size_t run = (bins + most_points - 1) / most_points;
  const char* unit = result.in_hertz ? "Hz" : "cycles/sample";
  nlohmann::json data = {{"title", (result.is_response ? "Frequency response of " : "Power spectrum of ") +
                                       printable(result.source)},
                         {"x_label", fmt::format("frequency ({})", unit)},
                         {"y_label", level_label(result)}};
  for (std::size_t first = 0; first < bins; first += run) {
    data["x"].push_back(spectrum.frequency(static_cast<double>(first + std::min(first + run, bins) - 1) / 2));
  }
  for (std::size_t c = 0; c < spectrum.power.size(); ++c) {
    std::vector<double> levels;
    for (std::size_t bin = 0; bin < bins; ++bin) {
      const double level = plotted_level(result, c, bin);
      if (bin % run == 0) levels.push_back(level);
      levels.back() = std::max(levels.back(), level);
    }
    data["series"].push_back({{"name", printable(result.channel_names[c])}, {"y", levels}});
    for (std::size_t i = 0; spectrum.power.size() == 1 && i < std::min(result.peaks[c].size(), most_labels);
         ++i) {
      const double frequency = result.peaks[c][i].frequency;
      data["peaks"].push_back({{"x", frequency},
                               {"y", levels[spectrum.nearest_index(frequency) / run]},
                               {"label", fmt::format("{:.5g}{}", frequency, result.in_hertz ? " Hz" : "")}});
    }
  }
  return data;
}

}  // namespace

bool is_plot_extension(const std::string& extension) {
  return extension == "svg" || extension == "png" || extension == "pdf";
}

ExitStatus plot_spectrum(const SpectrumResult& result, const std::string& extension, OutputFile& file) {
  constexpr std::size_t most_channels = 32;
  if (result.peaks.size() > most_channels) {
    reject("a plot shows at most {} channels, not {}; --column picks one", most_channels,
           result.peaks.size());
  }
  const ScratchFile data("json");
  const ScratchFile figure(extension);
  write_file(data.path(), spectrum_plot_data(result).dump());
  const ExitStatus status = run_python_module("spectrum", {data.path(), figure.path()});
  if (status != ExitStatus::ok) return status;
  file.write(read_file(figure.path()));
  file.commit();
  return status;
}

}  // namespace twiddle::bench
