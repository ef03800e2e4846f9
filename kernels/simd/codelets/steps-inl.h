// One step of a pass: a butterfly with its loads and stores. Highway includes this once for each target.
#if defined(TWIDDLE_STEPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_STEPS_INL_H
#undef TWIDDLE_STEPS_INL_H
#else
#define TWIDDLE_STEPS_INL_H
#endif

#include "kernels/simd/codelets/butterfly-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// Of the passes after the first. SSE4 is too rare to repay the time that the larger ones take to compile.
using TwiddledRadices =
    std::conditional_t<vector_registers == 32,
                       std::index_sequence<2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16>,
                       std::conditional_t<HWY_TARGET == HWY_SSE4, std::index_sequence<2, 3, 4, 5, 6, 7, 8>,
                                          std::index_sequence<2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 16>>>;

/// The twiddles of one butterfly in a table. Row 0 has none.
template <class V>
struct TwiddleRow {
  const Scalar<V>* table;

  HWY_INLINE Split<V> operator()(std::size_t r) const {
    return load_point<V>(table + (r - 1) * 2 * lanes<V>);
  }
};

/// Rows of points, each but the first times its twiddle.
template <class V, class Twiddles = TwiddleRow<V>>
struct Twiddled {
  const Scalar<V>* points;
  std::size_t row;
  Twiddles twiddle;

  HWY_INLINE Split<V> operator()(std::size_t r) const {
    const Split<V> z = load_point<V>(points + r * row);
    return r == 0 ? z : z * twiddle(r);
  }
};

/// The same, with the first row times a scale that the twiddles carry too.
template <class V>
struct Scaled {
  Twiddled<V> rows;
  Scalar<V> scale;

  HWY_INLINE Split<V> operator()(std::size_t r) const {
    return r == 0 ? rows(0) * broadcast<V>(scale) : rows(r);
  }
};

/// The transpose of Twiddled, with conjugate twiddles.
template <class V, class Twiddles = TwiddleRow<V>>
struct Untwiddled {
  Scalar<V>* points;
  std::size_t row;
  Twiddles twiddle;

  HWY_INLINE void operator()(std::size_t k, Split<V> z) const {
    store_point(k == 0 ? z : z.times_conj(twiddle(k)), points + k * row);
  }
};

template <class V>
struct SplitRows {
  Scalar<V>* points;
  std::size_t row;

  HWY_INLINE void operator()(std::size_t k, Split<V> z) const { store_point(z, points + k * row); }
};

template <class V>
struct InterleavedRows {
  Scalar<V>* values;
  std::size_t row;

  HWY_INLINE void operator()(std::size_t k, Split<V> z) const {
    store_interleaved<LaneOrder::blocked>(z, values + k * row);
  }
};

/// Calls step(points, twiddles) for the first `count` butterflies of each block, where twiddles(r) is that of
/// row r > 0.
template <class V, std::size_t Radix, class Step>
HWY_INLINE void for_each_in_place(Scalar<V>* points, const Scalar<V>* twiddles, std::size_t length,
                                  std::size_t count, std::size_t blocks, const Step& step) {
  constexpr std::size_t point = 2 * lanes<V>;
  const std::size_t row = length * point;
  const std::size_t taken = count * point;
  Scalar<V>* const end = points + blocks * Radix * row;
  // Where the registers have room for a butterfly's twiddles too, they are loaded once for all blocks.
  if constexpr (4 * Radix <= vector_registers + 4) {
    if (blocks >= 4 && count == length) {
      for (std::size_t at = 0; at < row; at += point, twiddles += (Radix - 1) * point) {
        Split<V> held[Radix];
        repeat<Radix - 1>([&](auto r) TWIDDLE_INLINED { held[r + 1] = TwiddleRow<V>{twiddles}(r + 1); });
        for (Scalar<V>* block = points; block != end; block += Radix * row)
          step(block + at, Held<Split<V>>{held});
      }
      return;
    }
  }
  for (; points != end; points += Radix * row - taken) {
    const Scalar<V>* w = twiddles;
    for (const Scalar<V>* last = points + taken; points != last; points += point, w += (Radix - 1) * point) {
      step(points, TwiddleRow<V>{w});
    }
  }
}

template <class V, std::size_t Radix, class Step>
HWY_INLINE void for_each_in_place(Scalar<V>* points, const Scalar<V>* twiddles, std::size_t length,
                                  std::size_t blocks, const Step& step) {
  for_each_in_place<V, Radix>(points, twiddles, length, length, blocks, step);
}

/// Scalars in a block that `first_pass` writes.
template <class V>
constexpr std::size_t block_length(std::size_t radix) {
  return (radix + lanes<V> - 1) / lanes<V> * 2 * lanes<V>;
}

/// Transforms W/2 interleaved columns and writes column c at block_of(c). Transposing interleaved rows puts
/// real and imaginary parts into vectors of their own, so splitting them costs nothing more.
template <class V, std::size_t Radix, class BlockOf>
HWY_INLINE void transposed_columns(const Scalar<V>* in, Rows rows, const BlockOf& block_of) {
  constexpr std::size_t w = lanes<V>;
  Packed<V> outputs[Radix];
  dft<Radix>([&](std::size_t r) TWIDDLE_INLINED { return Packed<V>{in_register(load<V>(in + rows[r]))}; },
             Held<Packed<V>>{outputs});
  repeat<(Radix + w - 1) / w>([&](auto point) TWIDDLE_INLINED {
    V tile[w];
    repeat<w>([&](auto lane) TWIDDLE_INLINED {
      constexpr std::size_t k = point * w + lane_index<Scalar<V>>(LaneOrder::blocked, w, lane);
      tile[lane] = outputs[k < Radix ? k : Radix - 1].v;
    });
    transpose(tile);
    repeat<w / 2>([&](auto c) TWIDDLE_INLINED {
      store_point(Split<V>{tile[2 * c], tile[2 * c + 1]}, block_of(c) + point * 2 * w);
    });
  });
}

/// The first stage of a cyclic convolution's way back: from the W points bin(k) to W blocks of W values.
template <class V, class Bin>
HWY_INLINE void synthesise_group(const Bin& bin, Scalar<V>* points) {
  constexpr std::size_t w = lanes<V>;
  V re[w];
  V im[w];
  dft<w>(bin, [&](std::size_t j, Split<V> z) TWIDDLE_INLINED {
    re[j] = z.re;
    im[j] = z.im;
  });
  transpose(re);
  repeat<w>([&](auto i) TWIDDLE_INLINED { store(re[i], points + 2 * i * w); });
  transpose(im);
  repeat<w>([&](auto i) TWIDDLE_INLINED { store(im[i], points + (2 * i + 1) * w); });
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
