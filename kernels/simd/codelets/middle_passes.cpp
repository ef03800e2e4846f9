// The twiddled passes that work in place on points.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/middle_passes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/steps-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

template <class T, std::size_t Radix>
void combine(T* points, const T* twiddles, std::size_t length, std::size_t count, std::size_t blocks,
             Lookahead* ahead) {
  using V = Vector<T>;
  const std::size_t row = length * 2 * lanes<V>;
  for_each_in_place<V, Radix>(
      points, twiddles, length, count, blocks, [&](T* first, auto twiddle) TWIDDLE_INLINED {
        look_ahead<V, 2 * Radix>(ahead);
        dft<Radix>(Twiddled<V, decltype(twiddle)>{first, row, twiddle}, SplitRows<V>{first, row});
      });
}

template <class T, std::size_t Radix>
void separate(T* points, const T* twiddles, std::size_t length, std::size_t blocks) {
  using V = Vector<T>;
  const std::size_t row = length * 2 * lanes<V>;
  for_each_in_place<V, Radix>(points, twiddles, length, blocks, [&](T* first, auto twiddle) TWIDDLE_INLINED {
    inverse_dft<Radix, V>([&](std::size_t r) TWIDDLE_INLINED { return load_point<V>(first + r * row); },
                          Untwiddled<V, decltype(twiddle)>{first, row, twiddle});
  });
}

/// The offsets are small, so the only rounding that counts is that of the last sum.
template <class T>
void make_twiddles(const T* bases, const T* offsets, std::size_t rows, std::size_t count, T* twiddles) {
  using V = Vector<T>;
  constexpr std::size_t point = 2 * lanes<V>;
  for (std::size_t r = 0; r < rows; ++r, bases += 4) {
    const Split<V> base{broadcast<V>(bases[0]), broadcast<V>(bases[1])};
    const Split<V> lost{broadcast<V>(bases[2]), broadcast<V>(bases[3])};
    for (std::size_t at = r * point; at < count * rows * point; at += rows * point) {
      const Split<V> offset = load_point<V>(offsets + at);
      const Split<V> sum = lost.plus(base.re, offset);
      store_point(
          base + Split<V>{hn::NegMulAdd(base.im, offset.im, sum.re), hn::MulAdd(base.im, offset.re, sum.im)},
          twiddles + at);
    }
  }
}

template <class T>
void add_middle_passes(Codelets<T>& table) {
  repeat_over([&](auto radix) TWIDDLE_INLINED { table.combine[radix] = combine<T, radix>; },
              TwiddledRadices());
  table.make_twiddles = make_twiddles<T>;
  repeat_over([&](auto radix) TWIDDLE_INLINED { table.separate[radix] = separate<T, radix>; },
              std::index_sequence<2, 3, 4, 5, 6, 7, 8>());
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_CODELETS(add_middle_passes)
}  // namespace twiddle::simd
#endif
