// Every built-in kernel. The includer defines TWIDDLE_KERNEL.
// clang-format off
#include "kernels/fft/kernels.inc"
#include "kernels/real/kernels.inc"
#include "kernels/trig/kernels.inc"
#include "kernels/conv/kernels.inc"
#include "kernels/image/kernels.inc"
#include "kernels/stream/kernels.inc"
#include "kernels/toeplitz/kernels.inc"
#include "kernels/simd/kernels.inc"
#include "kernels/simd/image/kernels.inc"
#include "kernels/simd/stream/kernels.inc"
// clang-format on
