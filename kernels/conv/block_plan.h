// Convolution by the blocks of a BlockLayout, on any transforms.
#pragma once

#include <string>
#include <string_view>

#include "kernels/conv/blocks.h"
#include "kernels/conv/cyclic.h"
#include "kernels/conv/time_domain.h"

namespace twiddle {

/// Gives the spectrum of the taps to run_blocks(), which says how the blocks make up the output.
template <class T>
class BlockPlan : public StagedPlan<T> {
 public:
  BlockPlan(std::string_view name, const Problem& problem, const BlockLayout& layout,
            CyclicConvolution<T> cyclic)
      : layout_(layout),
        complex_(problem.complex),
        cyclic_(std::move(cyclic)),
        description_(blocks_node(name, layout, cyclic_.describe())) {}

  // With the roles swapped it is the input whose spectrum is needed, and there is nothing to prepare.
  std::size_t prepared_length() const final { return layout_.swapped ? 0 : cyclic_.array_length(); }

  void prepare(const T* taps, T* spectrum, T* scratch) const final {
    cyclic_.transform_taps(taps, scalars(layout_.form.taps), spectrum, scratch);
  }

  void execute(const Arrays<T>& arrays) const final {
    if (!layout_.swapped) return run_blocks(arrays);
    T* const spectrum = arrays.scratch;
    T* const scratch = spectrum + cyclic_.array_length();
    prepare(arrays.in, spectrum, scratch);
    run_blocks({arrays.operand, arrays.out, scratch, spectrum});
  }

  std::size_t scratch_length() const final {
    return (layout_.swapped ? 2 : 1) * cyclic_.array_length() + cyclic_.scratch_length();
  }

  std::string describe() const final { return description_; }

 protected:
  /// a.operand is the spectrum of the taps, and a.scratch begins with room for one block.
  virtual void run_blocks(const Arrays<T>& a) const = 0;

  const BlockLayout& layout() const { return layout_; }
  std::ptrdiff_t scalars(std::ptrdiff_t samples) const { return complex_ ? 2 * samples : samples; }

  /// Copies x_ext[start .. start + count) to that room.
  void copy_samples(const Arrays<T>& a, std::ptrdiff_t start, std::ptrdiff_t count) const {
    if (complex_) return copy_extended(layout_.form, as_complex(a.in), start, count, as_complex(a.scratch));
    copy_extended(layout_.form, a.in, start, count, a.scratch);
  }

  /// Leaves the cyclic convolution of a block with the taps in that room.
  void convolve_block(const T* block, const Arrays<T>& a) const {
    cyclic_.convolve(block, a.operand, a.scratch, a.scratch + cyclic_.array_length());
  }

 private:
  BlockLayout layout_;
  bool complex_;
  CyclicConvolution<T> cyclic_;
  std::string description_;
};

/// Keeps the part of each block that the wrap-around has not spoiled.
template <class T>
class SavedBlocks final : public BlockPlan<T> {
 public:
  using BlockPlan<T>::BlockPlan;

 private:
  void run_blocks(const Arrays<T>& a) const override {
    const auto& [form, swapped, length, lead, step, span] = this->layout();
    for (std::ptrdiff_t j = 0; j < form.outputs; j += step) {
      const std::ptrdiff_t start = form.first + j - lead;
      const bool inside = start >= 0 && start + length <= form.n;
      if (!inside) this->copy_samples(a, start, length);
      this->convolve_block(inside ? a.in + this->scalars(start) : a.scratch, a);
      std::copy_n(a.scratch + this->scalars(lead), this->scalars(std::min(step, form.outputs - j)),
                  a.out + this->scalars(j));
    }
  }
};

/// A kernel that runs the layout of its choice on the textbook transforms. The name must be a literal.
template <template <class> class Blocks>
Kernel block_kernel(const char* name, const char* summary, Kind kind, BlockLayout (*choose)(const Problem&)) {
  return {.name = name,
          .summary = summary,
          .kinds = {kind},
          .features = any_conv_form,
          .planners = counted_planners([=]<class T>(const Problem& p, const PlanOptions<T>& options) {
            const BlockLayout layout = choose(p);
            return plan_stages<Blocks<T>>(p, options, name, p, layout,
                                          CyclicConvolution<T>(layout.length, p.complex));
          }),
          .work = [choose](const Problem& p) { return layout_cost(p, choose(p)); },
          .memory_bytes = [choose](const Problem& p) { return layout_bytes(p, choose(p)); }};
}

/// The block_kernel of SavedBlocks, which are compiled once for all that use them.
Kernel saved_block_kernel(const char* name, const char* summary, Kind kind,
                          BlockLayout (*choose)(const Problem&));

}  // namespace twiddle
