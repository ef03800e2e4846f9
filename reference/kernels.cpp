#include "reference/kernels.h"

#include "reference/conv/kernels.h"
#include "reference/eigen/transforms.h"
#include "reference/fftw/api.h"
#include "reference/fftw/transforms.h"
#include "reference/image/kernels.h"

namespace twiddle::reference {

std::vector<Kernel> reference_kernels(const FftwSettings& settings) {
  prepare_fftw(settings);
  std::vector<Kernel> kernels = fftw_transform_kernels(settings);
  kernels.push_back(eigen_fft_kernel());
  kernels.push_back(eigen_dense_transform_kernel());
  for (Kernel& kernel : conv_reference_kernels(settings)) kernels.push_back(std::move(kernel));
  kernels.push_back(fftw_image_kernel(settings));
  return kernels;
}

}  // namespace twiddle::reference
