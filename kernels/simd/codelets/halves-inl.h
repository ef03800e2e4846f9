// Transposes that treat the two halves of a vector apart. Highway includes this once for each target.
#if defined(TWIDDLE_HALVES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_HALVES_INL_H
#undef TWIDDLE_HALVES_INL_H
#else
#define TWIDDLE_HALVES_INL_H
#endif

#include "kernels/simd/codelets/complex-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// Transposes two square matrices of samples of `Width` scalars: one in the lower halves of the vectors, and
/// one in the upper. Loads and stores of halves do the remaining round of a full transpose.
template <std::size_t Width, class V>
HWY_INLINE void transpose_halves(V* v) {
  constexpr std::size_t rows = lanes<V> / Width / 2;
  if constexpr (Width == 1 && block_lanes<V> == 4 && rows >= 4) {
    repeat<rows / 4>([&](auto i) TWIDDLE_INLINED {
      const hn::DFromV<V> d;
      V* four = v + 4 * i;
      repeat<2>([&](auto /*round*/) TWIDDLE_INLINED {
        const V zipped[4] = {
            hn::InterleaveLower(d, four[0], four[2]), hn::InterleaveUpper(d, four[0], four[2]),
            hn::InterleaveLower(d, four[1], four[3]), hn::InterleaveUpper(d, four[1], four[3])};
        repeat<4>([&](auto row) TWIDDLE_INLINED { four[row] = zipped[row]; });
      });
    });
    if constexpr (rows == 8) exchange_runs<rows, 4, 4>(v);
  } else {
    repeat<std::countr_zero(rows)>(
        [&](auto round) TWIDDLE_INLINED { exchange_runs<rows, 1 << round, Width << round>(v); });
  }
}

template <class V>
HWY_INLINE void store_lower(V v, Scalar<V>* to) {
  const hn::Half<hn::DFromV<V>> d;
  hn::StoreU(hn::LowerHalf(d, v), d, to);
}

template <class V>
HWY_INLINE void store_upper(V v, Scalar<V>* to) {
  const hn::Half<hn::DFromV<V>> d;
  hn::StoreU(hn::UpperHalf(d, v), d, to);
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
