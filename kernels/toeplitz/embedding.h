// A Hermitian Toeplitz matrix of order N is the leading block of a Hermitian circulant of 2N - 1 rows or
// more.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kernels/core/best.h"

namespace twiddle {

inline std::size_t embedding_length(std::size_t n) { return next_fast_even_size(2 * n - 1); }

/// The first column of that circulant, divided by its diagonal. A sample has `width` scalars.
template <class T>
void embed_with_unit_diagonal(const T* column, std::size_t n, std::size_t width, std::size_t length, T* t) {
  std::fill_n(t, width * length, T{});
  t[0] = T(1);
  for (std::size_t k = 1; k < n; ++k) {
    for (std::size_t part = 0; part < width; ++part) {
      const T value = column[width * k + part] / column[0];
      t[width * k + part] = value;
      t[width * (length - k) + part] = part == 0 ? value : -value;
    }
  }
}

}  // namespace twiddle
