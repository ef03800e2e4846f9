// The strongest frequencies of a spectrum.
#pragma once

#include <cstddef>
#include <vector>

#include "bench/signals/tools/spectrum.h"

namespace twiddle::bench {

struct Peak {
  double frequency = 0;
  double amplitude = 0;
  double phase =
      0;  ///< If the spectrum has phases: that of a cosine at the first sample, or of the response.
};

/// For each channel, strongest first.
using Peaks = std::vector<std::vector<Peak>>;

/// The sinusoids in a spectrum that is not padded, with frequency and amplitude interpolated between the
/// bins.
Peaks strongest_tones(const Spectrum& spectrum, std::size_t most);

/// The local maxima of the gain, in a finely padded spectrum of taps.
Peaks highest_gains(const Spectrum& response, std::size_t most);

}  // namespace twiddle::bench
