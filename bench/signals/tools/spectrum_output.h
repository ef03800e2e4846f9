// A spectrum as text, as a table and as the data of a plot.
#pragma once

#include <string>
#include <vector>

#include "bench/signals/tools/peaks.h"
#include "bench/signals/tools/segments.h"

namespace twiddle::bench {

struct SpectrumResult {
  std::string source;
  std::vector<std::string> channel_names;  ///< One for each channel.
  bool in_hertz = false;                   ///< Else in cycles per sample.
  bool is_response = false;                ///< The peaks are gains, not amplitudes.
  bool with_phase = false;
  std::size_t segments = 0;  ///< That were averaged; 0 for one DFT of the whole signal.
  Peaks peaks;
  Spectrum spectrum;  ///< Not needed by peak_listing.
};

std::string peak_listing(const SpectrumResult& result);

/// A column of frequencies, then for each channel its power, that in decibels, and any phase. With `factors`,
/// the power in each bin is multiplied by them, and called a density.
Signal spectrum_table(const SpectrumResult& result, const Spectrum& spectrum,
                      const std::vector<double>& factors = {});

/// The same after a column that holds the time.
Signal spectrogram_rows(const SpectrumResult& result, const Spectrum& spectrum,
                        const std::vector<double>& factors, double time);

/// JSON for scripts/twiddle_report/spectrum.py.
std::string spectrum_plot_data(const SpectrumResult& result, bool linear);

/// JSON for scripts/twiddle_report/spectrogram.py.
std::string spectrogram_plot_data(const SpectrumResult& result, const SpectrogramImage& image,
                                  std::size_t hop, bool linear);

}  // namespace twiddle::bench
