#include "reference/conv/kernels.h"

namespace twiddle::reference {

std::vector<Kernel> conv_reference_kernels(const FftwSettings& settings) {
  return {fftw_convolution_kernel(settings), eigen_convolution_kernel(), eigen_toeplitz_kernel(),
          eigen_cholesky_kernel(),           eigen_qr_kernel(),          eigen_lu_kernel()};
}

}  // namespace twiddle::reference
