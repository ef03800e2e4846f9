// Overlap-add. Convolution is linear, so cut the signal into pieces of L - K + 1 samples. Padded to L, each
// is convolved with the K taps without wrapping around, and the results, which overlap by K - 1, are added.
//
// Any lengths. With L a few times K it takes O(n log K) operations and O(K) memory.
#include "kernels/conv/block_plan.h"

namespace twiddle {
namespace {

template <class T>
class AddedBlocks final : public BlockPlan<T> {
 public:
  using BlockPlan<T>::BlockPlan;

 private:
  void run_blocks(const Arrays<T>& a) const override {
    const BlockLayout& layout = this->layout();
    const ConvForm& form = layout.form;
    OverlapAdder<T> result(a.out, this->scalars(form.outputs));
    for (std::ptrdiff_t start = form.live_start(); start < form.live_end(); start += layout.step) {
      this->copy_samples(a, start, layout.step);
      std::fill(a.scratch + this->scalars(layout.step), a.scratch + this->scalars(layout.length), T{});
      this->convolve_block(a.scratch, a);
      result.add(a.scratch, this->scalars(start - form.first), this->scalars(layout.length));
    }
  }
};

}  // namespace

Kernel conv_overlap_add_kernel() {
  return block_kernel<AddedBlocks>("overlap-add",
                                   "FFTs of zero-padded pieces, adding where their results overlap",
                                   Kind::conv, cheapest_pieces);
}

}  // namespace twiddle
