// The pass of products that scaling costs. Outside libraries pay it too, so it uses vectors wider than the
// build's own where the CPU has them.
#pragma once

#include <cstddef>

namespace twiddle {

/// out[i] = in[i] * weight. `in` may equal `out`.
void multiply_all(float weight, const float* in, float* out, std::size_t count);
void multiply_all(double weight, const double* in, double* out, std::size_t count);

}  // namespace twiddle
