// Overlap-save. In the cyclic convolution of L samples with K taps only the first K - 1 values wrap around;
// the other L - K + 1 are outputs. So blocks that overlap by K - 1 samples give all the outputs.
//
// Any lengths. With L a few times K it takes O(n log K) operations and O(K) memory.
#include "kernels/conv/block_plan.h"

namespace twiddle {

Kernel saved_block_kernel(const char* name, const char* summary, Kind kind,
                          BlockLayout (*choose)(const Problem&)) {
  return block_kernel<SavedBlocks>(name, summary, kind, choose);
}

Kernel conv_overlap_save_kernel() {
  return saved_block_kernel("overlap-save", "FFTs of overlapping blocks, dropping what wraps around",
                            Kind::conv, cheapest_overlap);
}

}  // namespace twiddle
