// The passes of a complex transform with one signal in each lane.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/lane_passes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/butterfly-inl.h"
#include "kernels/simd/lanes/lane_codelets.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// Calls step(in, out, offsets, twiddles) for each butterfly of each group. Groups are the inner loop,
/// because in a caller's array they lie side by side.
template <class T, class Radix, class Step>
HWY_INLINE void for_each_lane_butterfly(const LanePass<T>& pass, Radix radix, const Groups<T>& groups,
                                        const Step& step) {
  const std::ptrdiff_t* offsets = pass.offsets;
  const std::ptrdiff_t* const end = offsets + 2 * radix * pass.butterflies;
  const Groups<T> g = groups;
  for (std::size_t twiddle = 0; offsets != end; offsets += 2 * radix, twiddle += 4 * radix) {
    const T* in = g.in;
    T* out = g.out;
    for (std::size_t left = g.count; left > 0; --left, in += g.from.group, out += g.to.group) {
      if constexpr (!std::is_integral_v<Radix>) {
        if (g.fetch_in || g.fetch_out) {
          const std::ptrdiff_t* later = offsets + 2 * radix * ((rows_ahead + radix - 1) / radix);
          if (g.fetch_in)
            repeat<Radix::value>([&](auto r) TWIDDLE_INLINED { __builtin_prefetch(in + later[r], 0, 2); });
          if (g.fetch_out)
            repeat<Radix::value>([&](auto r)
                                     TWIDDLE_INLINED { __builtin_prefetch(out + later[radix + r], 0, 2); });
        }
      }
      step(in, out, offsets, twiddle);
    }
  }
}

template <class V, bool Twiddle>
struct LaneInputs {
  const Scalar<V>* rows;
  const std::ptrdiff_t* offsets;
  const Scalar<V>* twiddles;

  HWY_INLINE Packed<V> operator()(std::size_t r) const {
    const Packed<V> z{in_register(load<V>(rows + offsets[r]))};
    if constexpr (!Twiddle) return z;
    return r == 0 ? Packed<V>{hn::Mul(z.v, broadcast<V>(twiddles[0]))} : z.times_all(twiddles + 4 * r);
  }
};

template <class V>
struct LaneOutputs {
  Scalar<V>* rows;
  const std::ptrdiff_t* offsets;

  HWY_INLINE void operator()(std::size_t k, Packed<V> z) const { store(z.v, rows + offsets[k]); }
};

template <class T, std::size_t Radix, bool Twiddle>
void lane_pass(const LanePass<T>& pass, const Groups<T>& groups) {
  using V = Vector<T>;
  const T* twiddles = pass.twiddles;
  for_each_lane_butterfly(
      pass, std::integral_constant<std::size_t, Radix>(), groups,
      [&](const T* in, T* out, const std::ptrdiff_t* offsets, std::size_t at) TWIDDLE_INLINED {
        dft<Radix>(LaneInputs<V, Twiddle>{in, offsets, Twiddle ? twiddles + at : nullptr},
                   LaneOutputs<V>{out, offsets + Radix});
      });
}

template <class T>
void looped_lane_pass(const LanePass<T>& pass, const Groups<T>& groups) {
  using V = Vector<T>;
  const std::size_t radix = pass.radix;
  for_each_lane_butterfly(
      pass, radix, groups,
      [&](const T* in, T* out, const std::ptrdiff_t* offsets, std::size_t at) TWIDDLE_INLINED {
        any_odd_dft<V>(radix, pass.roots, LaneInputs<V, true>{in, offsets, pass.twiddles + at},
                       LaneOutputs<V>{out, offsets + radix});
      });
}

template <class T>
void add_lane_passes(Codelets<T>& table) {
  const auto plain = [&](auto radix)
                         TWIDDLE_INLINED { table.by_lane->plain[radix] = lane_pass<T, radix, false>; };
  const auto twiddled = [&](auto radix)
                            TWIDDLE_INLINED { table.by_lane->twiddled[radix] = lane_pass<T, radix, true>; };
  repeat_over(plain, std::index_sequence<2, 3, 4, 5, 7, 8>());
  repeat_over(twiddled, std::index_sequence<1, 2, 3, 4, 5, 7, 8>());
  // SSE4 is too rare to repay the time that these take to compile.
  if constexpr (HWY_TARGET != HWY_SSE4) {
    repeat_over(plain, std::index_sequence<6, 9, 10, 11, 12, 13, 14, 15, 16>());
    repeat_over(twiddled, std::index_sequence<6, 9, 10>());
  }
  if constexpr (vector_registers == 32) {
    repeat_over(plain, std::index_sequence<18, 20, 24, 32>());
    repeat_over(twiddled, std::index_sequence<12, 16>());
  }
  table.by_lane->looped = looped_lane_pass<T>;
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_CODELETS(add_lane_passes)
}  // namespace twiddle::simd
#endif
