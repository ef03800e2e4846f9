// The two forms of a vector of complex numbers. Highway includes this once for each target.
#if defined(TWIDDLE_COMPLEX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_COMPLEX_INL_H
#undef TWIDDLE_COMPLEX_INL_H
#else
#define TWIDDLE_COMPLEX_INL_H
#endif

#include "kernels/simd/codelets/lanes-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// W values: a vector of real parts and one of imaginary parts. Products take no shuffle.
template <class V>
struct Split {
  V re;
  V im;

  // Written out because GCC does not compile implicit constructors for the target, which NEON's vectors need.
  HWY_INLINE Split() {}
  HWY_INLINE Split(V real, V imaginary) : re(real), im(imaginary) {}
  static HWY_INLINE Split zero() { return {splat<V>(0), splat<V>(0)}; }

  HWY_INLINE Split operator+(Split b) const { return {hn::Add(re, b.re), hn::Add(im, b.im)}; }
  HWY_INLINE Split operator-(Split b) const { return {hn::Sub(re, b.re), hn::Sub(im, b.im)}; }
  HWY_INLINE Split operator*(V c) const { return {hn::Mul(re, c), hn::Mul(im, c)}; }
  HWY_INLINE Split operator*(Split b) const {
    return {hn::NegMulAdd(im, b.im, hn::Mul(re, b.re)), hn::MulAdd(im, b.re, hn::Mul(re, b.im))};
  }
  HWY_INLINE Split times_conj(Split b) const {
    return {hn::MulAdd(im, b.im, hn::Mul(re, b.re)), hn::NegMulAdd(re, b.im, hn::Mul(im, b.re))};
  }
  /// Swapping the parts before and after a DFT gives its inverse.
  HWY_INLINE Split swapped() const { return {im, re}; }

  // This plus or minus i b, c b and c i b. Constants stay positive, so that fewer of them take registers.
  HWY_INLINE Split plus_i(Split b) const { return {hn::Sub(re, b.im), hn::Add(im, b.re)}; }
  HWY_INLINE Split minus_i(Split b) const { return {hn::Add(re, b.im), hn::Sub(im, b.re)}; }
  HWY_INLINE Split plus(V c, Split b) const { return {hn::MulAdd(c, b.re, re), hn::MulAdd(c, b.im, im)}; }
  HWY_INLINE Split plus(long double c, Split b) const {
    return {plus_times(re, c, b.re), plus_times(im, c, b.im)};
  }
  HWY_INLINE Split plus_i(long double c, Split b) const {
    return {plus_times(re, -c, b.im), plus_times(im, c, b.re)};
  }

 private:
  static HWY_INLINE V plus_times(V a, long double c, V b) {
    return c < 0 ? hn::NegMulAdd(splat<V>(-c), b, a) : hn::MulAdd(splat<V>(c), b, a);
  }
};

/// W/2 values, interleaved as at the API. A butterfly on these needs half the registers.
template <class V>
struct Packed {
  V v;

  HWY_INLINE Packed() {}
  HWY_INLINE Packed(V values) : v(values) {}
  static HWY_INLINE Packed zero() { return {splat<V>(0)}; }

  HWY_INLINE Packed operator+(Packed b) const { return {hn::Add(v, b.v)}; }
  HWY_INLINE Packed operator-(Packed b) const { return {hn::Sub(v, b.v)}; }
  HWY_INLINE Packed operator*(V c) const { return {hn::Mul(v, c)}; }
  HWY_INLINE V swapped_parts() const {
    if constexpr (lanes<V> < block_lanes<V>) {
      return hn::Reverse(hn::DFromV<V>(), v);
    } else {
      return shuffle<swap_neighbours>(v, v);
    }
  }

  HWY_INLINE Packed plus_i(Packed b) const { return plus_i(1, b); }
  HWY_INLINE Packed minus_i(Packed b) const { return plus_i(-1, b); }
  HWY_INLINE Packed plus(V c, Packed b) const { return {hn::MulAdd(c, b.v, v)}; }
  HWY_INLINE Packed plus(long double c, Packed b) const {
    return {c < 0 ? hn::NegMulAdd(splat<V>(-c), b.v, v) : hn::MulAdd(splat<V>(c), b.v, v)};
  }
  HWY_INLINE Packed plus_i(long double c, Packed b) const {
    return {c < 0 ? hn::NegMulAdd(alternating(-c), b.swapped_parts(), v)
                  : hn::MulAdd(alternating(c), b.swapped_parts(), v)};
  }

  /// `factors` holds two vectors: re, re, ... and -im, im, ...
  HWY_INLINE Packed times(const Scalar<V>* factors) const {
    return {hn::MulAdd(v, load<V>(factors), hn::Mul(swapped_parts(), load<V>(factors + lanes<V>)))};
  }

  /// The same factor for all values, from four scalars: re, re, -im, im.
  HWY_INLINE Packed times_all(const Scalar<V>* factor) const {
    return {hn::MulAdd(v, broadcast<V>(factor[0]), hn::Mul(swapped_parts(), broadcast_pair<V>(factor + 2)))};
  }

  /// -c, c, -c, c, ...
  static HWY_INLINE V alternating(long double c) {
    Scalar<V> values[lanes<V>];
    repeat<lanes<V>>([&](auto i)
                         TWIDDLE_INLINED { values[i] = static_cast<Scalar<V>>(i % 2 == 0 ? -c : c); });
    return load<V>(values);
  }
};

template <class V>
HWY_INLINE Split<V> load_point(const Scalar<V>* from) {
  return {in_register(load<V>(from)), in_register(load<V>(from + lanes<V>))};
}

template <class V>
HWY_INLINE void store_point(Split<V> z, Scalar<V>* to) {
  store(z.re, to);
  store(z.im, to + lanes<V>);
}

/// The value that a lane holds when the values run backwards.
template <LaneOrder Order>
constexpr std::size_t backward_value(std::size_t lane, std::size_t w, std::size_t block) {
  return w - 1 - (block == 4 ? lane_index<float>(Order, w, lane) : lane_index<double>(Order, w, lane));
}

template <LaneOrder Order, std::size_t Part>
constexpr int split_backwards(std::size_t i, std::size_t w, std::size_t block) {
  return static_cast<int>(2 * backward_value<Order>(i, w, block) + Part);
}

template <LaneOrder Order, std::size_t Upper>
constexpr int interleave_backwards(std::size_t i, std::size_t w, std::size_t block) {
  std::size_t lane = 0;
  while (backward_value<Order>(lane, w, block) != (Upper * w + i) / 2) ++lane;
  return static_cast<int>(i % 2 * w + lane);
}

/// Splits W interleaved values. Backwards, the lane that would hold value k holds value W - 1 - k.
template <class V, LaneOrder Order, bool Backwards = false>
HWY_INLINE Split<V> load_interleaved(const Scalar<V>* from) {
  constexpr std::size_t w = lanes<V>;
  constexpr std::size_t block = block_lanes<V>;
  constexpr bool natural = Order == LaneOrder::natural;
  V a = load<V>(from);
  V b = load<V>(from + w);
  if constexpr (w > 2 * block && natural) {
    return {shuffle<unzip<0, Backwards>>(a, b), shuffle<unzip<1, Backwards>>(a, b)};
  } else if constexpr (w > 2 * block && Backwards) {
    b = in_register(b);
    return {shuffle<split_backwards<Order, 0>>(a, b), shuffle<split_backwards<Order, 1>>(a, b)};
  } else if constexpr (w == 2 * block && (natural || Backwards)) {
    // The loads put each block where the shuffle within blocks needs it.
    constexpr std::size_t apart = natural ? w : block;
    const auto pair = [&](const Scalar<V>* first) TWIDDLE_INLINED {
      return Backwards ? load_halves<V>(first + apart, first) : load_halves<V>(first, first + apart);
    };
    a = pair(from);
    b = pair(from + (natural ? block : w));
  }
  a = in_register(a);
  b = in_register(b);
  return {shuffle<unzip_in_blocks<0, Backwards>>(a, b), shuffle<unzip_in_blocks<1, Backwards>>(a, b)};
}

/// The inverse of load_interleaved.
template <LaneOrder Order, bool Backwards = false, class V>
HWY_INLINE void store_interleaved(Split<V> z, Scalar<V>* to) {
  constexpr std::size_t w = lanes<V>;
  if constexpr (w > 2 * block_lanes<V> && Backwards) {
    store(shuffle<interleave_backwards<Order, 0>>(z.re, z.im), to);
    store(shuffle<interleave_backwards<Order, 1>>(z.re, z.im), to + w);
    return;
  }
  const hn::DFromV<V> d;
  V a = hn::InterleaveLower(d, z.re, z.im);
  V b = hn::InterleaveUpper(d, z.re, z.im);
  if constexpr (Order == LaneOrder::natural && w == 2 * block_lanes<V>) {
    const V lower = hn::ConcatLowerLower(d, b, a);
    b = hn::ConcatUpperUpper(d, b, a);
    a = lower;
  } else if constexpr (Order == LaneOrder::natural) {
    a = shuffle<zip<0>>(z.re, z.im);
    b = shuffle<zip<1>>(z.re, z.im);
  }
  store(Backwards ? shuffle<reverse_pairs>(b, b) : a, to);
  store(Backwards ? shuffle<reverse_pairs>(a, a) : b, to + w);
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
