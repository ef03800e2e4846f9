// A spectrum as text, as a table and as a plot.
#pragma once

#include <string>

#include "bench/signals/tools/spectrum.h"
#include "bench/support/exit_status.h"
#include "bench/support/files.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {

struct SpectrumResult {
  std::string source;
  std::vector<std::string> channel_names;  ///< One for each channel.
  bool in_hertz = false;                   ///< Else in cycles per sample.
  bool is_response = false;                ///< The peaks are gains, not amplitudes.
  std::size_t recorded_frames = 0;         ///< 0 for an input that is, or may be, a filter's taps.
  Peaks peaks;
  Spectrum spectrum;  ///< Not needed by peak_listing.
};

std::string peak_listing(const SpectrumResult& result);

/// A column of frequencies, then for each channel its power and that in decibels.
Signal spectrum_table(const SpectrumResult& result);

bool is_plot_extension(const std::string& extension);

/// Commits the file, unless drawing fails.
ExitStatus plot_spectrum(const SpectrumResult& result, const std::string& extension, OutputFile& file);

}  // namespace twiddle::bench
