// A peer's convolution: the quickest of its stock calls, and of the blocks that FFTW gets, on the peer's FFT.
#pragma once

#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::reference {

/// A peer exports one kernel for each of its ways to convolve. This puts one in the place of them all.
/// A peer that has none is returned as it is.
std::vector<Kernel> with_one_convolution(std::vector<Kernel> peer);

}  // namespace twiddle::reference
