// Windows that are sums of cosines, in their periodic form and scaled to a mean of 1.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace twiddle::bench {

enum class Window { none, hann, hamming, blackman };

/// "Hann window", or "no window".
std::string_view window_title(Window window);

std::vector<double> window_weights(Window window, std::size_t length);

/// What is left of a tone's magnitude that many bins from it.
double window_gain(Window window, double bins);

/// How many bins a tone is from the highest of three neighbouring magnitudes, from -0.5 to 0.5.
double tone_offset(Window window, double below, double at, double above);

}  // namespace twiddle::bench
