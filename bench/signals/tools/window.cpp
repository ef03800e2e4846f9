#include "bench/signals/tools/window.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace twiddle::bench {
namespace {

// 1 - first cos(t) + second cos(2t).
struct CosineSum {
  std::string_view title;
  double first, second;
};

const CosineSum& cosine_sum(Window window) {
  static constexpr std::array<CosineSum, 4> sums = {{{"no window", 0, 0},
                                                     {"Hann window", 1, 0},
                                                     {"Hamming window", 0.46 / 0.54, 0},
                                                     {"Blackman window", 0.5 / 0.42, 0.08 / 0.42}}};
  return sums[static_cast<std::size_t>(window)];
}

double normalised_sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

}  // namespace

std::string_view window_title(Window window) { return cosine_sum(window).title; }

std::vector<double> window_weights(Window window, std::size_t length) {
  const CosineSum& sum = cosine_sum(window);
  const double step = 2 * std::numbers::pi / static_cast<double>(length);
  std::vector<double> weights(length, 1);
  for (std::size_t i = 0; window != Window::none && i < length; ++i) {
    const double cosine = std::cos(step * static_cast<double>(i));
    weights[i] += sum.second * (2 * cosine * cosine - 1) - sum.first * cosine;
  }
  return weights;
}

double window_gain(Window window, double bins) {
  const CosineSum& sum = cosine_sum(window);
  const auto pair = [&](double shift) {
    return (normalised_sinc(bins - shift) + normalised_sinc(bins + shift)) / 2;
  };
  return normalised_sinc(bins) + sum.first * pair(1) + sum.second * pair(2);
}

// Hann's gain is sinc(d) / (1 - d^2), which gives d outright. For the others, the share of the higher
// neighbour grows steadily with d.
double tone_offset(Window window, double below, double at, double above) {
  if (window == Window::hann) return std::clamp(2 * (above - below) / (below + 2 * at + above), -0.5, 0.5);
  double low = 0;
  double high = 0.5;
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = (low + high) / 2;
    const bool is_short =
        window_gain(window, 1 - middle) * at < window_gain(window, middle) * std::max(below, above);
    (is_short ? low : high) = middle;
  }
  return std::abs(above - below) <= 1e-12 * at ? 0 : above > below ? low : -low;
}

}  // namespace twiddle::bench
