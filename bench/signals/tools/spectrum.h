// Power spectra.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/computation.h"
#include "bench/signals/tools/window.h"

namespace twiddle::bench {

/// |X[k]|^2 of the unnormalised DFT, so that for taps it is the squared gain.
struct Spectrum {
  std::size_t samples = 0;  ///< Under the window.
  std::size_t points = 0;   ///< The length of the DFT.
  bool two_sided = false;   ///< Of a complex signal: all bins, most negative first. Else 0 to points / 2.
  double rate = 1;          ///< 1 if the signal has none, for cycles per sample.
  Window window = Window::none;
  std::vector<std::vector<double>> power;  ///< For each channel.
  std::vector<std::vector<double>> phase;  ///< Likewise, in radians, if it was asked for.

  std::size_t bins() const { return two_sided ? points : points / 2 + 1; }
  std::size_t index_of_zero_hertz() const { return two_sided ? points / 2 : 0; }
  double frequency(double index) const;
  /// 2 for a bin that also stands for its negative frequency, else 1.
  double sides(std::size_t index) const;
  /// Of a steady sinusoid at the frequency of that bin.
  double amplitude(std::size_t channel, std::size_t index) const;
};

/// Takes the spectra of signals that have the form of `like`, and are `samples` long.
class Periodogram {
 public:
  /// The samples are padded with zeros to `points`.
  Periodogram(const KernelChoice& choice, const Signal& like, std::size_t samples, std::size_t points,
              Window window);

  /// With no channels yet.
  const Spectrum& blank() const { return blank_; }

  void add_channel(std::span<const double> samples, bool with_phase, Spectrum& spectrum) const;

 private:
  Spectrum blank_;
  Computation dft_;
  std::vector<double> weights_;
};

Spectrum power_spectrum(const KernelChoice& choice, const Signal& signal, std::size_t points, Window window,
                        bool with_phase);

/// Makes the response of a numerator that of a recursive filter. The denominator has one channel.
void divide_response(Spectrum& response, const Spectrum& denominator);

/// Of a power, and finite even for 0.
double decibels(double power);

/// From -pi to pi.
double wrapped_phase(double radians);

}  // namespace twiddle::bench
