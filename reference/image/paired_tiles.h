// Two real tiles as the parts of one complex tile. Real taps keep the parts apart, and many libraries are
// better tuned for complex transforms than for real ones.
#pragma once

#include <array>

#include "kernels/image/saved_tiles.h"

namespace twiddle::reference {

template <class T>
class PairedTiles final : public TilePlan<T> {
 public:
  /// `cyclic` is complex.
  PairedTiles(std::string_view name, const TileLayout& layout, CyclicImage<T> cyclic)
      : TilePlan<T>(layout), name_(name), cyclic_(std::move(cyclic)) {}

  void prepare(const T* taps, T* spectrum, T* scratch) const override {
    place_taps(this->layout(), taps, cyclic_.scale(), 1, 2, scratch);
    cyclic_.transform(scratch, spectrum, scratch + cyclic_.array_length());
  }

  std::string describe() const override {
    return this->layout().node(name_, "in pairs, " + cyclic_.describe());
  }

 private:
  std::size_t spectrum_length() const override { return cyclic_.array_length(); }
  std::size_t work_length() const override { return cyclic_.array_length() + cyclic_.scratch_length(); }

  void run_tiles(const Arrays<T>& arrays) const override {
    const TileLayout& layout = this->layout();
    const std::ptrdiff_t width = layout.across.length;
    T* const values = arrays.scratch;
    T* const work = values + cyclic_.array_length();
    for (std::ptrdiff_t number = 0; number < layout.tiles(); number += 2) {
      // An odd tile out is paired with itself.
      const std::array pair = {layout.tile(number), layout.tile(std::min(number + 1, layout.tiles() - 1))};
      for (std::ptrdiff_t i = 0; i < layout.down.length; ++i) {
        interleave(row_of(arrays.in, pair[0], i, work), row_of(arrays.in, pair[1], i, work + width), width,
                   values + 2 * i * width);
      }
      cyclic_.convolve(values, arrays.operand, work);
      for (std::ptrdiff_t i = 0; i < std::max(pair[0].rows, pair[1].rows); ++i) {
        const T* kept = values + 2 * ((layout.down.lead + i) * width + layout.across.lead);
        for (const std::size_t part : {0, 1}) {
          const Tile& tile = pair[part];
          if (i < tile.rows)
            take_part(kept + part, tile.columns,
                      arrays.out + tile.first_output + i * layout.across.form.outputs);
        }
      }
    }
  }

  /// In the image, or else in `buffer`.
  const T* row_of(const T* image, const Tile& tile, std::ptrdiff_t i, T* buffer) const {
    const auto& [down, across] = this->layout();
    if (tile.top + i >= 0 && tile.top + i < down.form.n)
      return view_extended(across.form, image + (tile.top + i) * across.form.n, tile.left, across.length,
                           buffer);
    std::fill_n(buffer, across.length, T{});
    return buffer;
  }

  static void interleave(const T* re, const T* im, std::ptrdiff_t count, T* __restrict values) {
    for (std::ptrdiff_t j = 0; j < count; ++j) {
      values[2 * j] = re[j];
      values[2 * j + 1] = im[j];
    }
  }

  static void take_part(const T* values, std::ptrdiff_t count, T* __restrict part) {
    for (std::ptrdiff_t j = 0; j < count; ++j) part[j] = values[2 * j];
  }

  std::string name_;
  CyclicImage<T> cyclic_;
};

}  // namespace twiddle::reference
