// Outside libraries as kernels for the convolution of images.
#pragma once

#include <vector>

#include "reference/kernels.h"

namespace twiddle::reference {

Kernel fftw_image_kernel(const FftwSettings& settings);

/// A peer exports one kernel for each of its ways to convolve an image. This puts one in the place of them
/// all, which also tries tiles on the peer's FFT. A peer that convolves nothing is returned as it is.
std::vector<Kernel> with_one_image_convolution(std::vector<Kernel> peer);

}  // namespace twiddle::reference
