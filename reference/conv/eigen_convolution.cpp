// Convolution on Eigen's FFT module.
#include "kernels/core/best.h"
#include "reference/conv/kernels.h"
#include "reference/conv/tuned_blocks.h"
#include "reference/eigen/library.h"
#include "reference/eigen/transforms.h"

namespace twiddle::reference {

Kernel eigen_convolution_kernel() {
  const auto planner = []<class T>(const Problem& problem, const PlanOptions<T>& options) {
    return plan_tuned_blocks<T>(
        "eigen", eigen_library(), problem, options,
        [](Kind kind, std::size_t length) { return plain_plan<T>(eigen_fft_kernel(), kind, length); });
  };
  return with_trial_estimates(
      {.name = "eigen",
       .summary = "the quicker of one padded transform and overlap-save, on Eigen's FFT",
       .kinds = {Kind::conv},
       .planners = uncounted_planners(planner),
       .library = eigen_library()},
      [](double points) { return 5e-8 * points; });
}

}  // namespace twiddle::reference
