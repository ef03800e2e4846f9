// Small real DFTs with one signal in each lane, unrolled at compile time. Highway includes this once for each
// target.
#if defined(TWIDDLE_REAL_BUTTERFLY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_REAL_BUTTERFLY_INL_H
#undef TWIDDLE_REAL_BUTTERFLY_INL_H
#else
#define TWIDDLE_REAL_BUTTERFLY_INL_H
#endif

#include "kernels/simd/codelets/butterfly-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

/// Bins 0 to N/2 of the samples x[0], x[Step], ...
template <std::size_t N, std::size_t Step, class V>
HWY_INLINE void real_dft(const V* x, Split<V>* bins) {
  constexpr std::size_t half = N / 2;
  const V zero = splat<V>(0);
  if constexpr (N == 1) {
    bins[0] = {x[0], zero};
  } else if constexpr (N % 2 != 0) {
    Split<V> folded[half];
    V total = x[0];
    repeat<half>([&](auto j) TWIDDLE_INLINED {
      folded[j] = {hn::Add(x[(N - 1 - j) * Step], x[(j + 1) * Step]),
                   hn::Sub(x[(N - 1 - j) * Step], x[(j + 1) * Step])};
      total = hn::Add(total, folded[j].re);
    });
    bins[0] = {total, zero};
    repeat<half * half>([&](auto i) TWIDDLE_INLINED {
      constexpr std::size_t k = i / half + 1;
      constexpr std::size_t j = i % half;
      constexpr long double c = cosine((j + 1) * k, N);
      constexpr long double s = sine((j + 1) * k, N);
      bins[k] = {
          hn::MulAdd(splat<V>(c), folded[j].re, j == 0 ? x[0] : bins[k].re),
          j == 0 ? hn::Mul(splat<V>(s), folded[j].im) : hn::MulAdd(splat<V>(s), folded[j].im, bins[k].im)};
    });
  } else {
    Split<V> even[half / 2 + 1];
    Split<V> odd[half / 2 + 1];
    real_dft<half, 2 * Step>(x, even);
    real_dft<half, 2 * Step>(x + Step, odd);
    bins[0] = {hn::Add(even[0].re, odd[0].re), zero};
    bins[half] = {hn::Sub(even[0].re, odd[0].re), zero};
    if constexpr (half % 2 == 0) bins[half / 2] = {even[half / 2].re, hn::Neg(odd[half / 2].re)};
    repeat<(half - 1) / 2>([&](auto i) TWIDDLE_INLINED {
      constexpr std::size_t k = i + 1;
      constexpr long double c = cosine(k, N);
      constexpr long double tangent = sine(k, N) / c;
      const Split<V> rotated = odd[k].plus_i(-tangent, odd[k]);
      bins[k] = even[k].plus(c, rotated);
      bins[half - k] = {hn::NegMulAdd(splat<V>(c), rotated.re, even[k].re),
                        hn::MulSub(splat<V>(c), rotated.im, even[k].im)};
    });
  }
}

/// The inverse, times N. It does not read the imaginary parts of the real bins.
template <std::size_t N, std::size_t Step, class V>
HWY_INLINE void real_inverse_dft(const Split<V>* bins, V* x) {
  constexpr std::size_t half = N / 2;
  if constexpr (N % 2 != 0) {
    x[0] = bins[0].re;
    repeat<half>([&](auto j) TWIDDLE_INLINED {
      x[0] = hn::MulAdd(splat<V>(2), bins[j + 1].re, x[0]);
      V cosines = bins[0].re;
      V sines = splat<V>(0);
      repeat<half>([&](auto k) TWIDDLE_INLINED {
        constexpr std::size_t angle = (decltype(j)::value + 1) * (k + 1);
        constexpr long double c = 2 * cosine(angle, N);
        constexpr long double s = 2 * sine(angle, N);
        cosines = hn::MulAdd(splat<V>(c), bins[k + 1].re, cosines);
        sines = hn::MulAdd(splat<V>(s), bins[k + 1].im, sines);
      });
      x[(j + 1) * Step] = hn::Sub(cosines, sines);
      x[(N - 1 - j) * Step] = hn::Add(cosines, sines);
    });
  } else {
    Split<V> even[half / 2 + 1];
    Split<V> odd[half / 2 + 1];
    even[0].re = hn::Add(bins[0].re, bins[half].re);
    odd[0].re = hn::Sub(bins[0].re, bins[half].re);
    if constexpr (half % 2 == 0) {
      even[half / 2].re = hn::Add(bins[half / 2].re, bins[half / 2].re);
      odd[half / 2].re = hn::Mul(splat<V>(-2), bins[half / 2].im);
    }
    repeat<(half - 1) / 2>([&](auto i) TWIDDLE_INLINED {
      constexpr std::size_t k = i + 1;
      constexpr long double c = cosine(k, N);
      constexpr long double s = sine(k, N);
      const Split<V> low = bins[k];
      const Split<V> high = bins[half - k];
      even[k] = {hn::Add(low.re, high.re), hn::Sub(low.im, high.im)};
      odd[k] = times_root(Split<V>{hn::Sub(low.re, high.re), hn::Add(low.im, high.im)}, c, -s);
    });
    real_inverse_dft<half, 2 * Step>(even, x);
    real_inverse_dft<half, 2 * Step>(odd, x + Step);
  }
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
