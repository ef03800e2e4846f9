// The constants by which streams are planned, in the cycles of costs.h. Fitted with AVX-512 on Skylake.
#pragma once

#include <algorithm>

#include "kernels/simd/costs.h"

namespace twiddle::simd::cost {

/// Longer sums lose more digits than transforms do.
inline constexpr std::size_t longest_stream_sum = 256;

/// For each block, to enter a section and to store its samples.
inline constexpr double stream_section = 30;

/// For each vector of outputs and each tap. Under four vectors, no load serves two products.
constexpr double stream_term(Isa isa, std::size_t vectors, bool complex) {
  const double shared = complex ? 1.0 : vectors < 8 ? 0.55 : 0.5;
  return (vectors < 4 ? (complex ? 1.8 : 1.1) : shared) * (isa == Isa::sse4 ? 1.5 : 1);
}

constexpr double stream_dot(std::size_t length, std::size_t lanes) {
  const std::size_t vectors_and_leftovers = length / lanes + length % lanes;
  return 12 + 1.3 * static_cast<double>(vectors_and_leftovers);
}

/// What a frame's transforms take for each cycle of their recipe.
constexpr double frame_weight(Isa isa) { return isa == Isa::avx512 ? 1.35 : 1.1; }

/// For each point and partition: two points come from wherever so many bytes of spectra fit.
constexpr double delayed_product(std::size_t point_bytes, std::size_t spectra_bytes) {
  const double bytes_a_cycle = spectra_bytes <= 2 * first_level_bytes ? 96
                               : spectra_bytes <= cached_bytes        ? 36
                               : spectra_bytes <= last_level_bytes    ? 12
                                                                      : 6;
  return std::max(3.2, 2 * static_cast<double>(point_bytes) / bytes_a_cycle);
}

/// About how many partitions a long filter has in all. Between two frames of one section, so many spectra of
/// that frame's size pass through the cache.
inline constexpr std::size_t usual_partitions = 32;

}  // namespace twiddle::simd::cost
