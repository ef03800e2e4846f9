// The two tuned methods for images, with their costs in cycles.
#pragma once

#include "kernels/core/textbook.h"
#include "kernels/simd/image/image_codelets.h"
#include "twiddle/kernel.h"

namespace twiddle::simd {

/// Whether input and output together are so large that they come from beyond the second-level cache.
inline bool outgrows_cache(const Problem& p) {
  return static_cast<double>(input_length(p) + output_length(p)) * scalar_bytes(p) > 1 << 20;
}

template <class T>
double direct_image_cycles(const ImageCodelets<T>& codelets, const Problem& problem);
template <class T>
PlanPtr<T> direct_image(const ImageCodelets<T>& codelets, const Problem& problem,
                        const PlanOptions<T>& options);

template <class T>
PlanPtr<T> tiled_image(const ImageCodelets<T>& codelets, const Problem& problem,
                       const PlanOptions<T>& options);

}  // namespace twiddle::simd
