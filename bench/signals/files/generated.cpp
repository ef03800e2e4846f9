#include "bench/signals/files/generated.h"

#include <sys/stat.h>

#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <random>

#include "bench/signals/files/errors.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

enum class Waveform { tone, square, triangle, impulse, noise };
constexpr std::array<std::string_view, 5> waveform_names = {"tone", "square", "triangle", "impulse", "noise"};

struct WaveTerm {
  Waveform waveform;
  double hertz = 440;
  double amplitude = 1;
};

std::size_t leading_waveform(std::string_view text) {
  const std::string name = lower_case(text.substr(0, text.find_first_of(":+")));
  return std::find(waveform_names.begin(), waveform_names.end(), name) - waveform_names.begin();
}

// Consumes ":NUMBER", if that is next.
void take_wave_parameter(std::string_view& rest, double& parameter) {
  if (!rest.starts_with(':')) return;
  rest.remove_prefix(1);
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), parameter);
  if (error != std::errc() || !std::isfinite(parameter)) reject("{} is not a finite number", in_quotes(rest));
  rest.remove_prefix(end - rest.data());
}

WaveTerm take_wave_term(std::string_view& rest, double rate) {
  const std::size_t index = leading_waveform(rest);
  if (index == waveform_names.size()) {
    reject("{} is not tone, square, triangle, impulse or noise", in_quotes(rest));
  }
  rest.remove_prefix(waveform_names[index].size());
  WaveTerm term{static_cast<Waveform>(index)};
  if (term.waveform <= Waveform::triangle) {
    take_wave_parameter(rest, term.hertz);
    if (term.hertz <= 0 || term.hertz >= rate / 2) {
      reject("{} Hz is not between 0 and {} Hz, half the sample rate", term.hertz, rate / 2);
    }
  }
  take_wave_parameter(rest, term.amplitude);
  return term;
}

double wave_sample(const WaveTerm& term, std::size_t i, double rate, std::mt19937_64& random) {
  const double turn = std::fmod(term.hertz * static_cast<double>(i), rate) / rate;
  switch (term.waveform) {
    case Waveform::tone:
      return std::sin(2 * std::numbers::pi * turn);
    case Waveform::square:
      return turn < 0.5 ? 1 : -1;
    case Waveform::triangle:
      return turn < 0.75 ? 1 - std::abs(4 * turn - 1) : 4 * turn - 4;
    case Waveform::impulse:
      return i == 0 ? 1 : 0;
    default:  // The standard's distributions differ between libraries; its engines do not.
      return static_cast<double>(random() >> 11) * 0x1p-52 - 1;
  }
}

}  // namespace

bool names_generated_signal(const std::string& source) {
  struct stat status {};
  const bool is_file = stat(source.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
  return !is_file && leading_waveform(source) < waveform_names.size();
}

std::vector<double> generate(const std::string& source, std::size_t samples, double rate,
                             std::uint64_t seed) {
  std::vector<double> sum(samples);
  for (std::string_view rest = source;; rest.remove_prefix(1)) {
    const WaveTerm term = take_wave_term(rest, rate);
    std::mt19937_64 random(seed++);
    for (std::size_t i = 0; i < samples; ++i) sum[i] += term.amplitude * wave_sample(term, i, rate, random);
    if (rest.empty()) return sum;
    if (rest.front() != '+') reject("unexpected {}; an example is tone:440:0.5+noise:0.1", in_quotes(rest));
  }
}

}  // namespace twiddle::bench
