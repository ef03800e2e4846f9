// FFTW and Eigen as kernels for convolution and the kinds with a matrix.
#pragma once

#include <vector>

#include "reference/kernels.h"

namespace twiddle::reference {

std::vector<Kernel> conv_reference_kernels(const FftwSettings& settings);

Kernel fftw_convolution_kernel(const FftwSettings& settings);
Kernel eigen_convolution_kernel();
Kernel eigen_toeplitz_kernel();
Kernel eigen_cholesky_kernel();
Kernel eigen_qr_kernel();
Kernel eigen_lu_kernel();

}  // namespace twiddle::reference
