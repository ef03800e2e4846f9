// The cost model that picks the tile of the tuned overlap-save.
#pragma once

#include "kernels/image/tiles.h"

namespace twiddle::simd {

struct TileChoice {
  TileLayout layout;
  double cycles = 0;
};

/// Its width is a multiple of 4, its height even for real samples, and both are made of the radices of a
/// Splitting.
TileChoice choose_tile(const Problem& problem, std::size_t lanes);

}  // namespace twiddle::simd
