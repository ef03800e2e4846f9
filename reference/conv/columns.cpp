#include "reference/conv/columns.h"

#include <cmath>
#include <numbers>
#include <random>

#include "reference/oracle.h"

namespace twiddle::reference {
namespace {

double unit_fraction(std::mt19937_64& random) { return std::ldexp(static_cast<double>(random()), -64); }

}  // namespace

std::vector<long double> definite_column(std::size_t n, std::uint64_t seed, bool complex) {
  constexpr int tones = 4;
  const std::size_t width = complex ? 2 : 1;
  std::mt19937_64 random(seed);
  std::vector<long double> column(width * n);
  for (int tone = 0; tone < tones; ++tone) {
    // One tone in each part of the lower half band, so that the spectrum is never flat.
    const double frequency = std::numbers::pi / 2 * (tone + unit_fraction(random)) / tones;
    for (std::size_t lag = 0; lag < n; ++lag) {
      column[width * lag] += std::cos(frequency * static_cast<double>(lag));
      if (complex) column[2 * lag + 1] += std::sin(frequency * static_cast<double>(lag));
    }
  }
  for (std::size_t lag = 0; lag < n; ++lag) {
    const long double divisor = tones * std::sqrt(static_cast<long double>(1 + lag));
    for (std::size_t part = 0; part < width; ++part) column[width * lag + part] /= divisor;
  }
  return column;
}

std::vector<long double> invertible_column(std::size_t n, std::uint64_t seed, bool complex) {
  const Problem inverse = {.kind = complex ? Kind::ifft : Kind::irfft, .n = n, .scaling = Scaling::ortho};
  std::mt19937_64 random(seed);
  std::vector<long double> spectrum(input_length(inverse));
  for (std::size_t k = 0; 2 * k < spectrum.size(); ++k) {
    const double magnitude = 0.25 + 0.75 * unit_fraction(random);
    const double turns = unit_fraction(random);
    const bool is_real = !complex && 2 * k % n == 0;
    const double phase = std::numbers::pi * (is_real ? std::floor(2 * turns) : 2 * turns);
    spectrum[2 * k] = magnitude * std::cos(phase);
    spectrum[2 * k + 1] = magnitude * std::sin(phase);
  }
  return oracle(inverse, spectrum);
}

}  // namespace twiddle::reference
