#include "bench/signals/tools/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bench/signals/files/errors.h"

namespace twiddle::bench {

double Spectrum::frequency(double index) const {
  return (index - static_cast<double>(index_of_zero_hertz())) * rate / static_cast<double>(points);
}

double Spectrum::sides(std::size_t index) const {
  return !two_sided && index != 0 && 2 * index != points ? 2 : 1;
}

double Spectrum::amplitude(std::size_t channel, std::size_t index) const {
  return sides(index) * std::sqrt(power[channel][index]) / static_cast<double>(samples);
}

Periodogram::Periodogram(const KernelChoice& choice, const Signal& like, std::size_t samples,
                         std::size_t points, Window window)
    : blank_{samples, points, like.complex, like.rate != 0 ? like.rate : 1, window},
      dft_(plan_computation(choice, {.kind = like.complex ? Kind::fft : Kind::rfft, .n = points})),
      weights_(window_weights(window, samples)) {}

void Periodogram::add_channel(std::span<const double> samples, bool with_phase, Spectrum& spectrum) const {
  const std::size_t shift = blank_.two_sided ? 1 : 0;
  std::vector<double> values(blank_.points << shift);
  for (std::size_t i = 0; i < samples.size(); ++i) values[i] = samples[i] * weights_[i >> shift];
  values = dft_(values);
  std::rotate(values.begin(), values.end() - static_cast<std::ptrdiff_t>(2 * blank_.index_of_zero_hertz()),
              values.end());
  std::vector<double>& power = spectrum.power.emplace_back(blank_.bins());
  for (std::size_t k = 0; k < power.size(); ++k) {
    power[k] = values[2 * k] * values[2 * k] + values[2 * k + 1] * values[2 * k + 1];
    if (!std::isfinite(power[k]))
      reject("the power is not finite: the samples are too large, or the kernel is wrong");
  }
  if (!with_phase) return;
  std::vector<double>& phase = spectrum.phase.emplace_back(power.size());
  for (std::size_t k = 0; k < phase.size(); ++k) phase[k] = std::atan2(values[2 * k + 1], values[2 * k]);
}

Spectrum power_spectrum(const KernelChoice& choice, const Signal& signal, std::size_t points, Window window,
                        bool with_phase) {
  const Periodogram periodogram(choice, signal, signal.frames(), points, window);
  Spectrum spectrum = periodogram.blank();
  for (const std::vector<double>& channel : signal.channels)
    periodogram.add_channel(channel, with_phase, spectrum);
  return spectrum;
}

void divide_response(Spectrum& response, const Spectrum& denominator) {
  for (std::size_t c = 0; c < response.power.size(); ++c) {
    for (std::size_t k = 0; k < response.bins(); ++k) {
      response.power[c][k] /= denominator.power[0][k];
      if (!std::isfinite(response.power[c][k])) {
        reject("the gain is infinite at the frequency {:g}, where the filter has a pole",
               response.frequency(static_cast<double>(k)));
      }
      if (!response.phase.empty())
        response.phase[c][k] = wrapped_phase(response.phase[c][k] - denominator.phase[0][k]);
    }
  }
}

double decibels(double power) { return std::max(10 * std::log10(power), -400.0); }

double wrapped_phase(double radians) { return std::remainder(radians, 2 * std::numbers::pi); }

}  // namespace twiddle::bench
