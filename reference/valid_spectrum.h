// The input that irfft may be tested on along several axes.
#pragma once

#include <span>

#include "twiddle/problem.h"

namespace twiddle::reference {

/// In the spectrum of a real array, the values at 0 and at n/2 along the halved axis are conjugate-symmetric
/// along the other transformed axes, and libraries may rely on that: MKL reads only half of them. Makes them
/// so, in a packed input. Other problems are left alone.
template <class T>
void make_valid_spectrum(Problem problem, std::span<T> input) {
  if (problem.kind != Kind::irfft || transformed_axes(problem).size() == 1) return;
  problem.in_strides = {};
  Layout others = layout_of(problem);
  Dimension& halved = others[others.size() - shape_of(problem).size() + transformed_axes(problem).back()];
  const std::size_t middle =
      halved.n % 2 == 0 ? halved.n / 2 * static_cast<std::size_t>(halved.in_stride) : 0;
  const std::size_t lines = input_length(problem) / 2 / halved.in_length;
  halved = {};
  for (std::size_t line = 0; line < lines; ++line) {
    std::size_t place = 0;
    std::size_t mirror = 0;
    std::size_t rest = line;
    for (const Dimension& d : others) {
      const std::size_t index = rest % d.n;
      rest /= d.n;
      place += index * static_cast<std::size_t>(d.in_stride);
      mirror += (d.transformed ? (d.n - index) % d.n : index) * static_cast<std::size_t>(d.in_stride);
    }
    if (mirror < place) continue;
    for (const std::size_t bin : {std::size_t{0}, middle}) {
      input[2 * (mirror + bin)] = input[2 * (place + bin)];
      input[2 * (mirror + bin) + 1] = mirror == place ? 0 : -input[2 * (place + bin) + 1];
    }
  }
}

}  // namespace twiddle::reference
