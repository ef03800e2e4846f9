// Filters that work on the DFT of a whole real signal. They treat it as periodic.
#pragma once

#include <optional>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/kernel_choice.h"

namespace twiddle::bench {

enum class Taper {
  none,
  triangular,  ///< Fejér's: a low-pass falls evenly from 0 Hz to its first zeroed bin, and never overshoots.
};

/// Zeroes the bins at or below `highpass` Hz and those above `lowpass` Hz, so that a low-pass and a high-pass
/// at one frequency add up to the signal. Requires a rate.
void keep_band(const KernelChoice& choice, Signal& signal, std::optional<double> highpass,
               std::optional<double> lowpass, Taper taper);

/// Trigonometric interpolation at the nearest whole number of frames, as scipy.signal.resample.
void resample(const KernelChoice& choice, Signal& signal, double new_rate);

}  // namespace twiddle::bench
