// Overlap-save with tiles. In the cyclic convolution of R x C samples with K x L taps only the first K - 1
// rows and L - 1 columns wrap around. So tiles that overlap by that much give all the outputs.
//
// Any sizes. With sides a few times the taps' it takes O(MN log KL) operations and O(KL) memory.
#include "kernels/image/saved_tiles.h"

namespace twiddle {

Kernel image_overlap_save_kernel() {
  return with_saved_tiles(
      {.name = "overlap-save", .summary = "FFTs of overlapping tiles, dropping what wraps around"},
      [](const Problem& p) { return tile_layouts(p).front(); });
}

}  // namespace twiddle
