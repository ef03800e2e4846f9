// Picks the radices of a transform along one signal, by the costs of costs.h.
#pragma once

#include "kernels/simd/costs.h"
#include "kernels/simd/passes.h"

namespace twiddle::simd {

struct Recipe {
  std::size_t first = 0;  ///< The radix of the pass without twiddles.
  Radices radices;        ///< Of the others, in the order in which they run.
  double cycles = impossible;
};

/// For mixed_radix.
template <class T>
Recipe signal_recipe(const Codelets<T>& codelets, std::size_t n);

/// For packed_fft.
template <class T>
Recipe packed_recipe(const Codelets<T>& codelets, std::size_t n);

/// For CyclicConvolution: there and back, with the product. The last radix is always 4.
template <class T>
Recipe convolution_recipe(const Codelets<T>& codelets, std::size_t length);

/// The lengths from `least` to `most` that suit CyclicConvolution, or else the first one after them.
std::vector<std::size_t> convolution_lengths(std::size_t lanes, std::size_t least, std::size_t most);

}  // namespace twiddle::simd
