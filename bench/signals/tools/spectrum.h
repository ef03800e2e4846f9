// Power spectra, and the strongest frequencies of a signal.
#pragma once

#include <cstddef>
#include <vector>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/kernel_choice.h"

namespace twiddle::bench {

enum class Window { none, hann };

/// |X[k]|^2 of the unnormalised DFT, so that for taps it is the squared gain.
struct Spectrum {
  std::size_t points = 0;  ///< The length of the DFT.
  bool two_sided = false;  ///< Of a complex signal: all bins, most negative first. Else 0 to points / 2.
  double rate = 1;         ///< 1 if the signal has none, for cycles per sample.
  std::vector<std::vector<double>> power;  ///< For each channel.

  double frequency(double index) const;
  std::size_t nearest_index(double frequency) const;
};

/// The signal is padded with zeros to `points`. The window has a mean of 1.
Spectrum power_spectrum(const KernelChoice& choice, const Signal& signal, std::size_t points, Window window);

struct Peak {
  double frequency = 0;
  double amplitude = 0;
};

/// For each channel, strongest first.
using Peaks = std::vector<std::vector<Peak>>;

/// The sinusoids in a signal, with frequency and amplitude interpolated between the bins.
Peaks strongest_tones(const KernelChoice& choice, const Signal& signal, std::size_t most);

/// The local maxima of the gain, in a finely padded spectrum of taps.
Peaks highest_gains(const Spectrum& response, std::size_t most);

/// Of a power, and finite even for 0.
double decibels(double power);

}  // namespace twiddle::bench
