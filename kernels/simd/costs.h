// Every constant by which the planners choose. They measure nothing, so planning is quick and always gives
// the same plan.
//
// Costs are in cycles. They need to rank plans, not to predict times. scripts/refit-costs measures those of
// the passes anew.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>

#include "twiddle/isa.h"

namespace twiddle::simd {

inline constexpr double impossible = std::numeric_limits<double>::infinity();

namespace cost {

// Caches.

/// Half of the smallest first-level cache in use. Tables take the rest.
inline constexpr std::size_t first_level_bytes = std::size_t{16} << 10;
/// Likewise for the second level.
inline constexpr std::size_t second_level_bytes = std::size_t{256} << 10;
/// What stays in the second-level cache at most.
inline constexpr std::size_t near_bytes = std::size_t{640} << 10;
/// Arrays up to this size, in all, are not worth fetching ahead. Zen 3 streams well from its last level too.
constexpr std::size_t cached_bytes(Isa isa) { return isa == Isa::avx2 ? std::size_t{6} << 20 : near_bytes; }
inline constexpr std::size_t last_level_bytes = std::size_t{8} << 20;

/// An output between these sizes is fetched in order before the first pass scatters its stores over it, since
/// stores that miss the cache wait for one another. A smaller one gains nothing, and a larger would not stay.
inline constexpr std::size_t least_fetched_bytes = std::size_t{64} << 10;
inline constexpr std::size_t most_fetched_bytes = std::size_t{512} << 10;

/// A longer signal is transformed in tiles. Skylake's last-level cache is much slower than Zen 3's.
constexpr std::size_t longest_untiled_bytes(Isa isa) {
  return std::size_t{isa == Isa::avx512 ? 600U : 3072U} << 10;
}
/// Its first pass reads and writes runs of about these lengths, and a tile takes a part of each row between
/// these.
inline constexpr std::size_t read_run_bytes = 1024;
inline constexpr std::size_t written_run_bytes = 4096;
inline constexpr std::size_t least_tile_row_bytes = 512;
inline constexpr std::size_t most_tile_row_bytes = 2048;

/// Short signals are prefetched at least this many bytes ahead, which covers the latency of memory.
inline constexpr std::size_t prefetch_distance = 2048;
/// Whether a plan with no lookahead first fetches that much of its input in order. Zen 3 does not follow the
/// first pass's strides by itself. It costs a signal in cache 3% at most, and gains one in memory up to 45%.
constexpr bool fetches_head(Isa isa, std::size_t bytes) {
  return isa == Isa::avx2 && bytes >= prefetch_distance;
}

/// For each point, to sweep over an array of this size in the cache that holds it.
constexpr double sweep(std::size_t bytes) {
  if (bytes <= first_level_bytes) return 0;
  if (bytes <= second_level_bytes) return 0.7;
  return bytes <= last_level_bytes ? 1.3 : 5;
}

/// Of the first-level cache. Rows a multiple of a way apart share one of its sets.
inline constexpr std::size_t ways = 8;
inline constexpr std::size_t way_bytes = 4096;
/// For each point, if a butterfly has more such rows than the set holds.
constexpr double crowding(std::size_t radix, std::size_t row_bytes) {
  return radix > ways && row_bytes % way_bytes == 0 ? 3 : 0;
}

inline constexpr double call = 35;

/// Without fused multiply-adds and with two-operand instructions, the same pass takes longer.
constexpr double slowness(Isa isa) { return isa == Isa::sse4 ? 1.2 : 1; }

// Passes along one signal: for each point in the first-level cache, by radix. The first two tables were
// measured with AVX2 on AMD's Zen 3. The 32 registers of AVX-512 spare some butterflies their spills, as
// measured on Intel's Skylake.

// clang-format off
inline constexpr std::array<double, 17> plain = {
  0, 1.8, 1.8, 2.4, 2.4, 3.4, 3.2, 4.8, 3.6, 6.2, 4.8, 7.5, 4.4, 8.5, 5.8, 5.8, 5.8};
inline constexpr std::array<double, 17> twiddled = {
  0, 2.3, 2.2, 3, 2.9, 4.2, 4.3, 6, 4.3, 0, 5.4, 9.8, 5.1, 11.4, 0, 0, 6.5};
inline constexpr std::array<double, 28> plain_avx512 = {
  0, 1.8, 1.8, 2.4, 2.4, 3.4, 3.2, 4.8, 3.6, 6.2, 4.8, 7.5, 4.4, 8.5, 5.8, 5.8, 4.6,
  0, 0, 0, 0, 0, 0, 0, 0, 9.3, 0, 9.9};
inline constexpr std::array<double, 17> twiddled_avx512 = {
  0, 2.3, 2.2, 3, 2.9, 4.2, 4.3, 6, 3.7, 5.9, 5.4, 9.8, 5.1, 11.4, 0, 0, 6.5};
// clang-format on

constexpr double first_pass(Isa isa, std::size_t radix) {
  return isa == Isa::avx512 ? plain_avx512.at(radix) : plain.at(radix);
}

constexpr double later_pass(Isa isa, std::size_t radix) {
  if (radix >= twiddled.size()) return 3 + 0.8 * static_cast<double>(radix);
  return isa == Isa::avx512 ? twiddled_avx512.at(radix) : twiddled.at(radix);
}

/// Small passes have many blocks, and the lowest radices then keep their twiddles in registers.
constexpr double held_twiddles(std::size_t radix, std::size_t bytes) {
  return radix <= 5 && bytes <= 4096 ? 0.3 : 0;
}
constexpr double transposing(std::size_t lanes) { return lanes >= 8 ? 2.6 : 1.7; }
/// For each row of the last pass, to copy its last padded block.
inline constexpr double padded_row = 8;

// Two passes on interleaved values. The weights are fitted to where this method and the others cross.
inline constexpr double packed_twiddle = 0.6;
inline constexpr double packed_shuffle = 0.5;
inline constexpr double packed_weight = 0.8;

/// A transform in one function, on vectors of so many lanes or else on one value at a time.
inline double unrolled(std::size_t n, std::size_t lanes) {
  const double work = static_cast<double>(n) * std::log2(2 * n);
  return lanes == 1 ? 0.25 * work : 4 + 0.65 * work / static_cast<double>(lanes);
}

/// Likewise a real one, whose odd sizes take the definition.
inline double small_real(std::size_t size) {
  const auto n = static_cast<double>(size);
  return size % 2 == 0 ? 2 + 0.2 * n * std::log2(2 * n) : 3 + 0.14 * n * n;
}

// The folded definition. Its table takes about n^2 scalars, and must stay near the first-level cache.
inline constexpr std::size_t largest_dense = 100;
inline constexpr double dense_call = 30;
inline constexpr double dense_term = 1.15;

/// For each value, to permute Rader's input and output.
inline constexpr double permuting = 3;

// A cyclic convolution, for each point.
constexpr double innermost_pass(std::size_t lanes) { return lanes >= 8 ? 13.5 : 8; }
inline constexpr double outermost_pass = 5;

// A linear convolution.

/// Longer sums lose more digits than transforms do, so `simd` never takes them.
inline constexpr double longest_signal_sum = 128;
inline constexpr double longest_image_sum = 256;
inline constexpr std::size_t longest_stream_sum = 256;

/// To set a block up, and to start reading and writing its eight rows.
inline constexpr double convolution_block = 150;
/// Direct sums overlap their work with the wait for an array this long. Blocks pay for each vector.
inline constexpr std::size_t long_array_bytes = std::size_t{1} << 20;
inline constexpr std::size_t waiting = 12;

/// Direct sums, fitted to where the two methods cross. A few outputs cannot hide the latency of their
/// multiply-adds.
constexpr double direct_sums(Isa isa, double vectors, double terms, bool complex) {
  const double per_term = (vectors < 10 ? 4 : 0.43) * (complex ? 2.5 : 1);
  return vectors * (1 + per_term * terms) * (isa == Isa::sse4 ? 1.5 : isa == Isa::avx512 ? 0.75 : 1);
}

// One signal in each lane: for each row, as measured with AVX-512 on Skylake.

/// Instructions of a butterfly for each of its rows.
// clang-format off
inline constexpr std::array<double, 33> lane_operations = {
  0, 0, 1, 2.3, 2.3, 3.6, 3.3, 4.7, 3.9, 5.7, 4.6, 6.8, 4.6, 7.8, 5.7, 5.9, 5.5,
  0, 6.7, 0, 5.9, 0, 0, 0, 6.2, 8.4, 0, 0, 0, 0, 0, 0, 7.6};
// clang-format on

constexpr double lane_pass(Isa isa, std::size_t radix, bool with_twiddles) {
  const double spills = isa != Isa::avx512 && isa != Isa::neon && radix > 10
                            ? std::max(0.6, 0.11 * (static_cast<double>(radix) - 14))
                            : 0;
  return lane_operations.at(radix) / 2 + (with_twiddles ? 1.4 : 0) + 1 + spills +
         3 / static_cast<double>(radix);
}
/// A butterfly with more rows in one set of the first-level cache than it has ways loses each line before the
/// next vector of it is used. AVX-512 takes a line at once.
constexpr double lane_crowding(Isa isa, std::size_t radix, std::size_t bytes_apart) {
  const double in_one_set = static_cast<double>(radix * std::gcd(bytes_apart, way_bytes)) / way_bytes;
  return isa == Isa::avx512 ? 0 : 0.5 * std::max(in_one_set - ways, 0.0);
}
/// Up to this radix, a crowded real butterfly is still quicker than the further pass that would replace it.
inline constexpr std::size_t widest_crowded_real_radix = 16;
/// For each real row. A later pass joins spectra of `length`, whose real bins cost as much as the others.
constexpr double real_first_pass(std::size_t radix) {
  const std::size_t odd = radix >> std::countr_zero(radix);
  return 1.5 + 0.25 * static_cast<double>(odd) + 0.4 * std::countr_zero(radix) +
         6 / static_cast<double>(radix);
}
constexpr double real_later_pass(std::size_t radix, std::size_t length) {
  const std::size_t bins = length / 2 + 1;
  return (lane_operations.at(radix) / 2 + 2 + 4 / static_cast<double>(radix)) * 2 *
         static_cast<double>(bins) / static_cast<double>(length);
}
/// Along a leading axis, AVX2's real butterflies beat the complex ones by this much more than those costs
/// say.
constexpr double real_rows_weight(Isa isa) { return isa == Isa::avx2 ? 0.7 : 1; }
constexpr double looped_lane_pass(std::size_t radix) { return 5 + 0.4 * static_cast<double>(radix); }
inline constexpr std::array<double, 5> lane_transposes = {2.6, 2.6, 2.6, 2.7, 3.4};
/// For samples of which a vector holds `side`.
constexpr double lane_transpose(std::size_t side) { return lane_transposes.at(std::countr_zero(side)); }
inline constexpr double lane_copy = 1.5;
inline constexpr double lane_mix = 2.5;
inline constexpr double lane_untangle = 2.5;
/// More than a loop over signals takes. On rows that loop has a buffer to set up.
constexpr double lane_start(bool rows) { return rows ? 100 : 200; }
inline constexpr double lane_call = 25;
inline constexpr double lane_group = 15;
/// For each row that passes through a buffer to be transformed one signal at a time.
inline constexpr double buffered_row = 3;
/// For each run of such signals, at each of its ends.
inline constexpr double buffered_run = 25;
/// A panel takes this much of each row of an array in cache and of one in memory. It fills the second-level
/// cache only if the array has so many panels.
inline constexpr std::size_t cached_panel_row_bytes = 512;
inline constexpr std::size_t panel_row_bytes = 1024;
inline constexpr std::size_t least_panels = 16;
/// A panel takes the same columns of several arrays only if they are this small, as it uses part of each
/// line.
inline constexpr std::size_t largest_stacked_bytes = 8192;
/// An array with fewer rows than this does not repay a codelet's call of its own.
inline constexpr std::size_t least_rows_in_a_call = 32;
inline constexpr std::size_t lines_ahead = 4;
/// A larger butterfly reads and writes more streams of memory than the hardware follows.
inline constexpr std::size_t widest_streaming_radix = 16;
/// A longer signal's panel would leave the second-level cache.
inline constexpr std::size_t longest_in_lanes = 8192;

// Products with a matrix. Longer sums would lose more digits than a factored transform does. A signal by
// itself, or one of fewer than a tile's rows, has its sums in four parts.
inline constexpr std::size_t matrix_tile_rows = 4;
inline constexpr std::size_t longest_matrix_sum = 66;
inline constexpr std::size_t longest_batched_matrix_sum = 34;
constexpr double matrix_product(Isa isa, std::size_t rows) {
  return (rows < matrix_tile_rows ? 0.8 : 0.65) * (isa == Isa::sse4 ? 2 : 1);
}
inline constexpr double matrix_copy = 12;

// Small blocks.
inline constexpr std::size_t largest_lane_block_bytes = std::size_t{64} << 10;
/// Complex rows whose length is a power of two, from this size on, are quicker one block at a time.
inline constexpr std::size_t shortest_unrolled_row_bytes = 128;
/// Without AVX-512 so are real ones from this length on, and complex ones of any length that has a codelet.
inline constexpr std::size_t shortest_narrow_unrolled_row = 16;
/// Fewer lanes repay neither the transposes of whole blocks nor the reflection of a real array.
inline constexpr std::size_t least_lanes_for_rearranging = 8;

/// A shorter type I is not worth the passes that split it.
inline constexpr std::size_t least_split_type1_bytes = 3000;

// Real kinds along one signal, and the comparison with lanes.

/// For each value that is moved by itself.
inline constexpr double scalar_move = 1.5;
/// For each vector, a pass before or after the complex transform of a real signal.
inline constexpr double real_pass = 2.5;
inline constexpr double real_call = 20;
/// What plans along one signal take on the machine of the lanes' costs, for each cycle of their own.
inline constexpr double signal_weight = 1.3;

// Streams, as measured with AVX-512 on Skylake.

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
                               : spectra_bytes <= near_bytes          ? 36
                               : spectra_bytes <= last_level_bytes    ? 12
                                                                      : 6;
  return std::max(3.2, 2 * static_cast<double>(point_bytes) / bytes_a_cycle);
}

/// About how many partitions a long filter has in all. Between two frames of one section, so many spectra of
/// that frame's size pass through the cache.
inline constexpr std::size_t usual_partitions = 32;

// Images, likewise.

/// Direct sums: for each vector of outputs, for each row of taps, and for each product. Fewer than eight sums
/// at once cannot hide the latency of their multiply-adds.
inline constexpr double image_sum = 3;
inline constexpr double image_tap_row = 1.5;
constexpr double image_product(Isa isa, double sums_at_once) {
  return std::max(isa == Isa::sse4 ? 0.8 : 0.48, 4 / sums_at_once);
}

/// A tile's passes by radix, for each point: half its vector operations, and a little for loads and stores.
inline constexpr std::array<double, 9> tile_pass = {0, 0, 3, 3.5, 4, 5, 5, 0, 5.5};
inline constexpr double tile_pass_call = 25;
/// For each point and pass of a transform of so many bytes, which may outgrow the first-level cache.
constexpr double tile_pass_spills(double bytes) { return 3 * std::clamp(bytes / (24 << 10) - 1, 0.0, 1.0); }
inline constexpr double tile = 200;
inline constexpr double tile_strip = 100;
inline constexpr double tile_moves = 14;  ///< For each point: two copies, and the product.
/// For each point. The second-level cache also holds the spectrum, the outputs and the next tile's samples.
inline double tile_transposes(double tile_bytes) {
  return 12 + 20 * std::clamp(std::log2(tile_bytes / (160 << 10)), 0.0, 3.0);
}
/// To wait for an image that is not in cache: for each point, and for the start of each row.
inline constexpr double tile_point_wait = 4;
inline constexpr double tile_row_wait = 40;
/// The transform of the taps, in tiles.
inline constexpr double tile_analysis = 0.4;

}  // namespace cost
}  // namespace twiddle::simd
