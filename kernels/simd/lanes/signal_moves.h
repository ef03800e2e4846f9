// Moving signals between a caller's array and rows of lanes.
#pragma once

#include <algorithm>

#include "kernels/simd/lanes/lane_fft.h"

namespace twiddle::simd {

/// How the signals of an input or an output lie, in scalars.
struct SignalLayout {
  std::size_t length = 0;  ///< In samples.
  std::size_t width = 1;   ///< Of a sample.
  std::ptrdiff_t sample = 0;
  std::ptrdiff_t signal = 0;

  /// The signals are side by side, so the array already consists of rows.
  bool is_rows() const { return signal == static_cast<std::ptrdiff_t>(width); }
  bool is_contiguous() const { return sample == static_cast<std::ptrdiff_t>(width); }
  bool can_transpose(std::size_t lanes) const { return is_contiguous() && 2 * length * width >= lanes; }
};

/// For any layout, a value at a time. Lanes beyond the last signal become zero on the way in.
template <bool ToLanes, std::size_t Width, class T>
void move_values(const Groups<T>& groups, const SignalLayout& layout, std::size_t signals,
                 std::size_t lanes) {
  const Pitch pitch = ToLanes ? groups.to : groups.from;
  const std::size_t side = lanes / Width;
  for (std::size_t group = 0; group < groups.count; ++group) {
    const std::size_t present = std::min(side, signals - std::min(signals, group * side));
    for (std::size_t j = 0; j < layout.length; ++j) {
      const std::ptrdiff_t row = offset_of(group, pitch.group) + offset_of(j, pitch.row);
      if (ToLanes && present < side) std::fill_n(groups.out + row, lanes, T{0});
      for (std::size_t lane = 0; lane < present; ++lane) {
        const std::ptrdiff_t in_row = row + offset_of(lane, Width);
        const std::ptrdiff_t in_array =
            offset_of(group * side + lane, layout.signal) + offset_of(j, layout.sample);
        for (std::size_t part = 0; part < Width; ++part) {
          (groups.out + (ToLanes ? in_row : in_array))[part] =
              (groups.in + (ToLanes ? in_array : in_row))[part];
        }
      }
    }
  }
}

}  // namespace twiddle::simd
