#include "kernels/simd/image/tile_choice.h"

#include "kernels/core/textbook.h"
#include "kernels/simd/costs.h"
#include "kernels/simd/image/plans.h"
#include "kernels/simd/image/splitting.h"
#include "kernels/simd/tables.h"

namespace twiddle::simd {
namespace {

/// One dimension of a tile.
struct TileSide {
  BlockLayout blocks;
  double count;   ///< Of tiles along it.
  double points;  ///< In one transform.
  double groups;  ///< Of W of those points: bands down the tile, or strips across it.
  double cycles;  ///< Of one transform.
};

std::vector<TileSide> tile_sides(const ConvForm& form, bool swapped, std::size_t samples_per_point,
                                 bool filtered, std::size_t lanes, double point_bytes) {
  const auto whole = static_cast<std::size_t>(single_block_length(form));
  const std::size_t longest = std::min(2 * whole + 2 * lanes, 16 * static_cast<std::size_t>(form.taps) + 256);
  std::vector<TileSide> sides;
  for (const std::size_t length : splitting_lengths(longest / samples_per_point)) {
    const BlockLayout blocks =
        blocks_of_length(form, swapped, static_cast<std::ptrdiff_t>(length * samples_per_point));
    if (blocks.step == 0 || (filtered && length % 4 != 0)) continue;
    const std::vector<std::size_t> radices = splitting_radices(length, filtered);
    const auto points = static_cast<double>(length);
    const auto passes = static_cast<double>(radices.size());
    const double each_pass = points * cost::tile_pass_spills(points * point_bytes) + cost::tile_pass_call;
    sides.push_back({blocks, static_cast<double>(blocks.blocks()), points,
                     static_cast<double>(divide_up(length, lanes)),
                     points * splitting_cycles(radices) + each_pass * passes});
  }
  return sides;
}

double cycles_per_tile(const TileSide& down, const TileSide& across, double lanes, double point_bytes) {
  const double points = down.groups * across.groups * lanes;
  return cost::tile + across.groups * (cost::tile_strip + 2 * down.cycles + cost::tile_moves * down.points) +
         2 * down.groups * across.cycles + points * cost::tile_transposes(points * point_bytes);
}

double waiting_cycles(const TileSide& down, const TileSide& across) {
  return cost::tile_point_wait * down.points * across.groups +
         cost::tile_row_wait * static_cast<double>(down.blocks.length);
}

}  // namespace

TileChoice choose_tile(const Problem& problem, std::size_t lanes) {
  const ImageForm given = image_form(problem);
  const double point_bytes = 2 * scalar_bytes(problem) * static_cast<double>(lanes);
  const bool waits = outgrows_cache(problem);
  TileChoice best{.cycles = impossible};
  for (const bool swapped : {false, true}) {
    if (swapped && !given.has_more_taps_than_samples()) break;
    const ImageForm form = swapped ? given.swapped() : given;
    const double analysis = problem.fixed && !swapped ? 0 : cost::tile_analysis;
    const std::vector<TileSide> widths = tile_sides(form.across, swapped, 1, true, lanes, point_bytes);
    for (const TileSide& down :
         tile_sides(form.down, swapped, problem.complex ? 1 : 2, false, lanes, point_bytes)) {
      for (const TileSide& across : widths) {
        double cycles = (down.count * across.count + analysis) *
                        cycles_per_tile(down, across, static_cast<double>(lanes), point_bytes);
        if (waits) cycles += down.count * across.count * waiting_cycles(down, across);
        if (cycles < best.cycles) best = {{down.blocks, across.blocks}, cycles};
      }
    }
  }
  return best;
}

}  // namespace twiddle::simd
