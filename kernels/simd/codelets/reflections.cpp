// The pass that turns one half of a real array's spectrum into another.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/reflections.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/complex-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

template <class T>
void reflect(const T* in, const Reflection* rows, std::size_t count, std::size_t n, T* out,
             Lookahead* ahead) {
  using V = Vector<T>;
  constexpr std::size_t w = lanes<V>;
  const std::size_t last = n / 2 * 2 + 2 - w;
  for (const Reflection* row = rows; row != rows + count; ++row, in += 2 * n) {
    T* const direct = out + row->direct;
    for (std::size_t at = 0; at < last; at += w) {
      look_ahead<V, 2>(ahead);
      store(load<V>(in + at), direct + at);
    }
    store(load<V>(in + last), direct + last);
    if (row->mirrored == Reflection::none) continue;
    T* const mirrored = out + row->mirrored;
    const auto mirror = [&](std::size_t at) TWIDDLE_INLINED {
      const V values = load<V>(in + 2 * n + 2 - w - at);
      store(hn::Mul(shuffle<reverse_pairs>(values, values), Packed<V>::alternating(-1)), mirrored + at);
    };
    mirrored[0] = in[0];
    mirrored[1] = -in[1];
    for (std::size_t at = 2; at < last; at += w) mirror(at);
    mirror(last);
  }
}

template <class T>
void add_reflections(Codelets<T>& table) {
  table.reflect = reflect<T>;
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_CODELETS(add_reflections)
}  // namespace twiddle::simd
#endif
