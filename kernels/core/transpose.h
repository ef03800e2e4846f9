#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <utility>

namespace twiddle {

/// The distances in a block to the next row and to the next column, in values.
struct BlockSteps {
  std::ptrdiff_t row;
  std::ptrdiff_t column;
};

/// Copies a block of `height` rows and `width` columns from one layout to another. It writes along the
/// shorter step, by tiles few enough values long to stay in cache even when all the lines read fall in one
/// set.
template <class Value>
void copy_block(const Value* in, BlockSteps from, Value* out, BlockSteps to, std::size_t height,
                std::size_t width) {
  constexpr std::ptrdiff_t tile_height = 8;
  constexpr std::ptrdiff_t tile_width = 16;
  auto rows = static_cast<std::ptrdiff_t>(height);
  auto columns = static_cast<std::ptrdiff_t>(width);
  if (columns > 1 && std::abs(to.column) < std::abs(to.row)) {
    std::swap(rows, columns);
    std::swap(from.row, from.column);
    std::swap(to.row, to.column);
  }
  for (std::ptrdiff_t left = 0; left < columns; left += tile_width) {
    const std::ptrdiff_t right = std::min(left + tile_width, columns);
    for (std::ptrdiff_t top = 0; top < rows; top += tile_height) {
      const std::ptrdiff_t bottom = std::min(top + tile_height, rows);
      for (std::ptrdiff_t column = left; column < right; ++column) {
        for (std::ptrdiff_t row = top; row < bottom; ++row) {
          out[row * to.row + column * to.column] = in[row * from.row + column * from.column];
        }
      }
    }
  }
}

/// Transposes a block of `height` rows and `width` columns. A stride is the distance between two rows.
template <class Value>
void transpose(const Value* in, std::size_t in_stride, Value* out, std::size_t out_stride, std::size_t height,
               std::size_t width) {
  copy_block(in, {static_cast<std::ptrdiff_t>(in_stride), 1}, out,
             {1, static_cast<std::ptrdiff_t>(out_stride)}, height, width);
}

}  // namespace twiddle
