// The twiddled passes that write a transform's output.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/last_passes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/steps-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// Calls step(from, twiddles, to) for each butterfly of a sweep.
template <class T, class Step>
HWY_INLINE void for_each_butterfly(const T* points, const T* twiddles, const Sweep& sweep, T* out,
                                   const Step& step) {
  const Loop outer = sweep.outer;
  const Loop inner = sweep.inner;
  for (std::size_t i = 0; i < outer.count; ++i) {
    const T* from = points + i * outer.from;
    const T* w = twiddles + i * outer.twiddles;
    T* to = out + i * outer.to;
    for (std::size_t left = inner.count; left > 0; --left) {
      step(from, w, to);
      from += inner.from;
      w += inner.twiddles;
      to += inner.to;
    }
  }
}

template <class T, std::size_t Radix>
void finish(const T* points, const T* twiddles, T scale, const Sweep& sweep, T* out, Lookahead* ahead) {
  using V = Vector<T>;
  const std::size_t from_row = sweep.from_row;
  const std::size_t to_row = sweep.to_row;
  for_each_butterfly(points, twiddles, sweep, out, [&](const T* from, const T* w, T* to) TWIDDLE_INLINED {
    look_ahead<V, 2 * Radix>(ahead);
    dft<Radix>(Scaled<V>{{from, from_row, {w}}, scale}, InterleavedRows<V>{to, to_row});
  });
}

template <class T>
void combine_odd(const T* points, const T* twiddles, T scale, const Sweep& sweep, T* out, std::size_t radix,
                 const T* roots, bool interleave) {
  using V = Vector<T>;
  const std::size_t to_row = sweep.to_row;
  for_each_butterfly(points, twiddles, sweep, out, [&](const T* from, const T* w, T* to) TWIDDLE_INLINED {
    any_odd_dft<V>(radix, roots, Scaled<V>{{from, sweep.from_row, {w}}, scale},
                   [&](std::size_t k, Split<V> z) TWIDDLE_INLINED {
                     interleave ? InterleavedRows<V>{to, to_row}(k, z) : SplitRows<V>{to, to_row}(k, z);
                   });
  });
}

template <class T>
void add_last_passes(Codelets<T>& table) {
  repeat_over([&](auto radix) TWIDDLE_INLINED { table.finish[radix] = finish<T, radix>; }, TwiddledRadices());
  table.combine_odd = combine_odd<T>;
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_CODELETS(add_last_passes)
}  // namespace twiddle::simd
#endif
