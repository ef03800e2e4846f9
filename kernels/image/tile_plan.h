// What all convolutions by the tiles of a TileLayout share.
#pragma once

#include "kernels/conv/staged_plan.h"
#include "kernels/image/tiles.h"

namespace twiddle {

/// Gives the spectrum of the taps, which prepare() makes, to run_tiles(). Both see image and taps in the
/// roles that the layout gives them.
template <class T>
class TilePlan : public StagedPlan<T> {
 public:
  explicit TilePlan(const TileLayout& layout) : layout_(layout) {}

  // With the roles swapped it is the input whose spectrum is needed, and there is nothing to prepare.
  std::size_t prepared_length() const final { return layout_.swapped() ? 0 : spectrum_length(); }

  void execute(const Arrays<T>& arrays) const final {
    if (!layout_.swapped()) return run_tiles(arrays);
    T* const spectrum = arrays.scratch;
    T* const work = spectrum + spectrum_length();
    this->prepare(arrays.in, spectrum, work);
    run_tiles({arrays.operand, arrays.out, work, spectrum});
  }

  std::size_t scratch_length() const final {
    return (layout_.swapped() ? spectrum_length() : 0) + work_length();
  }

 protected:
  const TileLayout& layout() const { return layout_; }

 private:
  /// In scalars, and whole cache lines.
  virtual std::size_t spectrum_length() const = 0;
  /// The scratch that either stage needs.
  virtual std::size_t work_length() const = 0;
  /// The operand is the spectrum.
  virtual void run_tiles(const Arrays<T>& arrays) const = 0;

  TileLayout layout_;
};

}  // namespace twiddle
