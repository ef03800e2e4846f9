// The layout in which IPP (RCPack2D) and OpenCV (CCS) hold the spectrum of a real image, in an array of the
// image's own size.
//
// Along a row, bin k has its real part at 2k - 1 and its imaginary part at 2k. Bins 0 and n/2 get one column
// each. Those columns are conjugate-symmetric, and are packed in the same way from top to bottom.
#pragma once

#include <cstddef>

#include "reference/peers/peer.h"

namespace twiddle::peers {

/// Where a part of a bin is kept, and with which sign. The sign is 0 for a part that is always zero.
struct PackedPlace {
  std::size_t index = 0;
  int sign = 0;
};

/// In the packed spectrum of n real values. `part` is 0 for the real part and 1 for the imaginary.
inline PackedPlace place_in_line(std::size_t n, std::size_t bin, std::size_t part) {
  if (bin == 0 || 2 * bin == n) return {bin == 0 ? 0 : n - 1, part == 0 ? 1 : 0};
  if (2 * bin < n) return {2 * bin - 1 + part, 1};
  return {2 * (n - bin) - 1 + part, part == 0 ? 1 : -1};
}

inline PackedPlace place_in_image(std::size_t rows, std::size_t n, std::size_t row, std::size_t bin,
                                  std::size_t part) {
  if (bin != 0 && 2 * bin != n) return {row * n + place_in_line(n, bin, part).index, 1};
  const PackedPlace down = place_in_line(rows, row, part);
  return {down.index * n + place_in_line(n, bin, 0).index, down.sign};
}

/// The plan for a two-dimensional rfft or irfft, from `run`, which transforms one image in that layout.
template <class T, class Run>
PeerPlanPtr packed_image_plan(const twiddle_problem& p, const std::string& description, Run run) {
  const std::size_t points = p.rows * p.n;
  PeerPlanPtr plan = looped_plan<T>(p.batch, {points, points}, description, std::move(run));
  plan->convert = [rows = p.rows, n = p.n, batch = p.batch, packs = is_inverse(p)](const void* from,
                                                                                   void* to) {
    const auto* source = static_cast<const T*>(from);
    auto* target = static_cast<T*>(to);
    const std::size_t row_scalars = 2 * (n / 2 + 1);
    for (std::size_t row = 0; row < batch * rows; ++row) {
      for (std::size_t k = 0; k < row_scalars; ++k) {
        const auto [index, sign] = place_in_image(rows, n, row % rows, k / 2, k % 2);
        const std::size_t packed = row / rows * rows * n + index;
        const std::size_t whole = row * row_scalars + k;
        if (!packs) target[whole] = sign == 0 ? T{0} : static_cast<T>(sign) * source[packed];
        if (packs && sign != 0) target[packed] = static_cast<T>(sign) * source[whole];
      }
    }
  };
  return plan;
}

}  // namespace twiddle::peers
