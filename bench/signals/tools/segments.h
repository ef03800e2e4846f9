// The spectra of a stream's overlapping segments: one after another, or averaged as by Welch.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "bench/signals/tools/fir.h"
#include "bench/signals/tools/spectrum.h"

namespace twiddle::bench {

struct Segmenting {
  std::size_t length = 0;
  std::size_t hop = 0;  ///< From 1 to `length`.
  Window window = Window::hann;
  bool detrend = false;  ///< Each segment loses its mean.
};

/// `time` is that of the segment's middle, from the first sample, in seconds or else in samples.
using TakeSegment = std::function<void(const Spectrum& spectrum, double time)>;

struct WelchAverage {
  Spectrum spectrum;
  std::size_t segments = 0;
};

/// Memory does not grow with the stream. Samples after the last whole segment are left out, as SciPy does. It
/// is a usage error if there is no whole segment. `take` may be empty.
WelchAverage average_segments(const KernelChoice& choice, const ReadFrames& read,
                              const Segmenting& segmenting, const TakeSegment& take);

/// What turns the power in each bin into power for each unit of frequency, as SciPy's scaling="density".
std::vector<double> density_factors(const Spectrum& spectrum);

/// The levels of a spectrogram, in a size that can be drawn. Each cell is the highest amplitude in its range.
class SpectrogramImage {
 public:
  void add(const Spectrum& spectrum);

  /// For each channel, for each span of time, for each band: decibels relative to 1.
  std::vector<std::vector<std::vector<double>>> levels() const;
  std::size_t segments_in_span() const { return segments_in_span_; }
  std::size_t bins_in_band() const { return bins_in_band_; }

 private:
  std::vector<std::vector<std::vector<double>>> amplitudes_;
  std::size_t segments_ = 0;
  std::size_t segments_in_span_ = 1;
  std::size_t bins_in_band_ = 1;
};

}  // namespace twiddle::bench
