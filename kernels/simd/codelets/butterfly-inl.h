// Small DFTs on Split or Packed vectors, unrolled at compile time. Highway includes this once for each
// target.
//
// dft<N>(in, out) calls in(j) once for each input, as late as it can, and out(k, value) once for each output,
// after the last input and as early as it can. That order keeps the fewest values waiting in registers.
#if defined(TWIDDLE_BUTTERFLY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_BUTTERFLY_INL_H
#undef TWIDDLE_BUTTERFLY_INL_H
#else
#define TWIDDLE_BUTTERFLY_INL_H
#endif

#include "kernels/simd/codelets/complex-inl.h"
#include "kernels/simd/codelets/constants.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

template <std::size_t N, class In, class Out>
HWY_INLINE void dft(const In& in, const Out& out);

/// Inputs first, first + step, ... of a longer sequence, modulo its length.
template <class In>
struct Strided {
  const In& in;
  std::size_t first;
  std::size_t step;
  std::size_t length;

  HWY_INLINE auto operator()(std::size_t j) const { return in((first + j * step) % length); }
};

/// Holds values between the stages of a butterfly.
template <class C>
struct Held {
  C* values;

  HWY_INLINE C operator()(std::size_t j) const { return values[j]; }
  HWY_INLINE void operator()(std::size_t k, C value) const { values[k] = value; }
};

/// Outputs K and K + N/2 from those of the even and the odd inputs: even +- exp(-2 pi i K / N) odd.
/// The root is taken as cos (1 - i tan), or as sin (cot - i), so that every product fuses with a sum.
template <std::size_t K, std::size_t N, class C, class Out>
HWY_INLINE void join_halves(C even, C odd, const Out& out) {
  constexpr long double c = cosine(K, N);
  constexpr long double s = sine(K, N);
  if constexpr (K == 0) {
    out(K, even + odd);
    out(K + N / 2, even - odd);
  } else if constexpr (4 * K == N) {
    out(K, even.minus_i(odd));
    out(K + N / 2, even.plus_i(odd));
  } else if constexpr (magnitude(c) >= s) {
    const C rotated = c == s ? odd.minus_i(odd) : c == -s ? odd.plus_i(odd) : odd.plus_i(-s / c, odd);
    out(K, even.plus(c, rotated));
    out(K + N / 2, even.plus(-c, rotated));
  } else {
    const C rotated = odd.plus_i(c / s, odd);
    out(K, even.plus_i(-s, rotated));
    out(K + N / 2, even.plus_i(s, rotated));
  }
}

template <std::size_t N, class In, class Out>
HWY_INLINE void power_of_two_dft(const In& in, const Out& out) {
  using C = decltype(in(0));
  C even[N / 2];
  C odd[N / 2];
  dft<N / 2>(Strided<In>{in, 0, 2, N}, Held<C>{even});
  dft<N / 2>(Strided<In>{in, 1, 2, N}, Held<C>{odd});
  repeat<N / 2>([&](auto k) TWIDDLE_INLINED { join_halves<k, N>(even[k], odd[k], out); });
}

/// Outputs k and N - k are a -+ i b, where a sums cosines times x[j] + x[N - j] and b sums sines times
/// x[j] - x[N - j]. The largest sine is taken out of b, so that it fuses with the last sum.
template <std::size_t N, class In, class Out>
HWY_INLINE void odd_dft(const In& in, const Out& out) {
  using C = decltype(in(0));
  constexpr std::size_t half = N / 2;
  C sums[half];
  C differences[half];
  repeat<half>([&](auto j) TWIDDLE_INLINED {
    const C low = in(j + 1);
    const C high = in(N - 1 - j);
    sums[j] = low + high;
    differences[j] = low - high;
  });
  const C first = in(0);
  C total = first;
  repeat<half>([&](auto j) TWIDDLE_INLINED { total = total + sums[j]; });
  out(0, total);
  repeat<half>([&](auto index) TWIDDLE_INLINED {
    constexpr std::size_t k = index + 1;
    constexpr std::size_t pivot = largest_sine(k, N);
    constexpr long double scale = sine(pivot * k, N);
    C a = first;
    C b = differences[pivot - 1];
    repeat<half>([&](auto j) TWIDDLE_INLINED {
      constexpr long double c = cosine((j + 1) * k, N);
      constexpr long double s = sine((j + 1) * k, N) / scale;
      a = a.plus(c, sums[j]);
      if constexpr (j + 1 != pivot && s != 0) b = b.plus(s, differences[j]);
    });
    out(k, a.plus_i(-scale, b));
    out(N - k, a.plus_i(scale, b));
  });
}

/// The sums of odd_dft as loops, for two k at a time, so that independent sums hide their latency.
template <class V, class In, class Out>
HWY_INLINE void any_odd_dft(std::size_t radix, const Scalar<V>* roots, const In& in, const Out& out) {
  using C = decltype(in(0));
  const std::size_t half = radix / 2;
  C sums[max_odd_radix / 2];
  C differences[max_odd_radix / 2];
  const C first = in(0);
  C total = first;
  for (std::size_t j = 0; j < half; ++j) {
    const C low = in(j + 1);
    const C high = in(radix - 1 - j);
    sums[j] = low + high;
    differences[j] = low - high;
    total = total + sums[j];
  }
  out(0, total);
  for (std::size_t k = 1; k <= half; k += 2, roots += 4 * half) {
    C a[2] = {first, first};
    C b[2] = {C::zero(), C::zero()};
    for (std::size_t j = 0; j < half; ++j) {
      repeat<2>([&](auto i) TWIDDLE_INLINED {
        a[i] = a[i].plus(broadcast<V>(roots[2 * (i * half + j)]), sums[j]);
        b[i] = b[i].plus(broadcast<V>(roots[2 * (i * half + j) + 1]), differences[j]);
      });
    }
    repeat<2>([&](auto i) TWIDDLE_INLINED {
      if (k + i > half) return;
      out(k + i, a[i].minus_i(b[i]));
      out(radix - k - i, a[i].plus_i(b[i]));
    });
  }
}

/// Good and Thomas's index maps, which need no twiddles.
template <std::size_t P, std::size_t Q, class In, class Out>
HWY_INLINE void coprime_dft(const In& in, const Out& out) {
  using C = decltype(in(0));
  C grid[Q * P];
  repeat<Q>([&](auto q) TWIDDLE_INLINED { dft<P>(Strided<In>{in, q * P, Q, P * Q}, Held<C>{grid + q * P}); });
  const Held<C> columns{grid};
  repeat<P>([&](auto p) TWIDDLE_INLINED {
    constexpr std::size_t from_p = chinese_remainder(p, P, 0, Q);
    constexpr std::size_t per_q = chinese_remainder(0, P, 1, Q);
    dft<Q>(Strided<Held<C>>{columns, p, P, P * Q},
           [&](std::size_t q, C value) TWIDDLE_INLINED { out((from_p + q * per_q) % (P * Q), value); });
  });
}

template <template <class> class Form, class V>
HWY_INLINE Form<V> times_root(Form<V> z, long double c, long double s) {
  return (z * splat<V>(c)).plus_i(-s, z);
}

/// Cooley and Tukey's split, with constant twiddles.
template <std::size_t P, std::size_t Q, class In, class Out>
HWY_INLINE void twiddled_dft(const In& in, const Out& out) {
  using C = decltype(in(0));
  C grid[Q * P];
  repeat<Q>([&](auto q) TWIDDLE_INLINED { dft<P>(Strided<In>{in, q, Q, P * Q}, Held<C>{grid + q * P}); });
  const Held<C> columns{grid};
  repeat<P>([&](auto p) TWIDDLE_INLINED {
    repeat<Q>([&](auto q) TWIDDLE_INLINED {
      constexpr std::size_t power = decltype(p)::value * decltype(q)::value;
      constexpr long double c = cosine(power, P * Q);
      constexpr long double s = sine(power, P * Q);
      if constexpr (power != 0) grid[q * P + p] = times_root(grid[q * P + p], c, s);
    });
    dft<Q>(Strided<Held<C>>{columns, p, P, P * Q},
           [&](std::size_t q, C value) TWIDDLE_INLINED { out(p + q * P, value); });
  });
}

template <std::size_t N, class In, class Out>
HWY_INLINE void dft(const In& in, const Out& out) {
  if constexpr (N == 1) {
    out(0, in(0));
  } else if constexpr (constexpr std::size_t power = first_prime_power(N); power != N) {
    coprime_dft<power, N / power>(in, out);
  } else if constexpr (N % 2 == 0) {
    power_of_two_dft<N>(in, out);
  } else if constexpr (N == 25 || N == 27) {
    twiddled_dft<N == 25 ? 5 : 3, N == 25 ? 5 : 9>(in, out);
  } else {
    odd_dft<N>(in, out);
  }
}

template <std::size_t N, class V, class In, class Out>
HWY_INLINE void inverse_dft(const In& in, const Out& out) {
  dft<N>([&](std::size_t j) TWIDDLE_INLINED { return in(j).swapped(); },
         [&](std::size_t k, Split<V> z) TWIDDLE_INLINED { out(k, z.swapped()); });
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
#endif
