#include "kernels/core/wrappers/multiply.h"

#include <cstring>

namespace twiddle {
namespace {

template <std::size_t Bytes, class T>
[[gnu::always_inline]] inline void multiply_in_vectors(T weight, const T* in, T* out, std::size_t count) {
  using Vector [[gnu::vector_size(Bytes)]] = T;
  constexpr std::size_t lanes = Bytes / sizeof(T);
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i + lanes <= count; i += lanes) {
    Vector values;
    std::memcpy(&values, in + i, Bytes);
    values *= weight;
    std::memcpy(out + i, &values, Bytes);
  }
  for (; i < count; ++i) out[i] = in[i] * weight;
}

#ifdef __x86_64__
/// Not AVX-512: after a library that does not use it, waking the wider units costs more than it saves.
template <class T>
[[gnu::target("avx")]] void multiply_with_avx(T weight, const T* in, T* out, std::size_t count) {
  multiply_in_vectors<32>(weight, in, out, count);
}
#endif

template <class T>
void multiply_with_widest(T weight, const T* in, T* out, std::size_t count) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) return multiply_with_avx(weight, in, out, count);
#endif
  multiply_in_vectors<16>(weight, in, out, count);
}

}  // namespace

void multiply_all(float weight, const float* in, float* out, std::size_t count) {
  multiply_with_widest(weight, in, out, count);
}

void multiply_all(double weight, const double* in, double* out, std::size_t count) {
  multiply_with_widest(weight, in, out, count);
}

}  // namespace twiddle
