// The identities are those of trig.cpp, and of trig/dct4_odd.cpp for type IV at an odd size.
#include "kernels/simd/lanes/real_maps.h"

#include <algorithm>

#include "kernels/core/roots.h"

namespace twiddle::simd {
namespace {

using Map = std::vector<Mix<long double>>;

/// A multiple of one sample.
struct Term {
  std::size_t index = 0;
  long double weight = 0;

  Term operator*(long double factor) const { return {index, weight * factor}; }
};

constexpr long double alternating_sign(std::size_t i) { return i % 2 == 0 ? 1 : -1; }

/// Input j and output k of the DCT that a DST of types II to IV is made of, with their weights.
Term cosine_input(const Transform1d& t, std::size_t j) {
  const std::size_t index = t.sine() && t.type() > 2 ? t.n - 1 - j : j;
  return {index, t.in_weight(index) * (t.kind == Kind::dst2 ? alternating_sign(j) : 1)};
}

Term cosine_output(const Transform1d& t, std::size_t k) {
  const std::size_t index = t.kind == Kind::dst2 ? t.n - 1 - k : k;
  return {index, t.scale * t.out_weight(index) * (t.sine() && t.type() > 2 ? alternating_sign(k) : 1)};
}

/// The even samples, then the odd ones backwards.
std::size_t even_then_odd(std::size_t j, std::size_t n) { return 2 * j < n ? 2 * j : 2 * (n - j) - 1; }

Mix<long double> mix_of(Term x, Term y, std::size_t row, const std::array<long double, 4>& matrix) {
  return {{static_cast<std::ptrdiff_t>(x.index), static_cast<std::ptrdiff_t>(y.index)},
          static_cast<std::ptrdiff_t>(row),
          matrix};
}

/// z[row] = (x + i y) factor.
Mix<long double> packing(Term x, Term y, std::size_t row, Complex<long double> factor = {1, 0}) {
  return mix_of(x, y, row,
                {factor.re * x.weight, -factor.im * y.weight, factor.im * x.weight, factor.re * y.weight});
}

/// x + i y = z[row] factor. If both are the same sample, it takes the value of x.
Mix<long double> unpacking(Term x, Term y, std::size_t row, Complex<long double> factor = {1, 0}) {
  return mix_of(x, y, row,
                {factor.re * x.weight, -factor.im * x.weight, factor.im * y.weight, factor.re * y.weight});
}

/// The sequence whose real DFT a forward transform takes.
std::vector<Term> real_sequence(const Transform1d& t) {
  const InnerDft dft = inner_dft(t);
  const std::size_t length = dft.halved ? 2 * dft.n : dft.n;
  std::vector<Term> sequence(length);
  for (std::size_t j = 0; j < length; ++j) {
    const std::size_t mirrored = std::min(j, length - j);
    if (t.kind == Kind::rfft) {
      sequence[j] = {j, t.scale};
    } else if (t.kind == Kind::dct1) {
      sequence[j] = cosine_input(t, mirrored);
    } else if (t.kind == Kind::dst1) {
      if (j % dft.n != 0) sequence[j] = {mirrored - 1, j < dft.n ? 1.0L : -1.0L};
    } else if (t.type() == 2) {
      sequence[j] = cosine_input(t, even_then_odd(j, length));
    } else {
      const std::size_t a = 2 * j + 1;
      sequence[(a % 4 == 1 ? a : 2 * length - a) % length] =
          cosine_input(t, j) * alternating_sign((j + 1) / 2);
    }
  }
  return sequence;
}

}  // namespace

InnerDft inner_dft(const Transform1d& t) {
  if (t.group() == KindGroup::complex_dft) return {t.n, t.inverse(), false};
  if (t.type() == 1) return {t.half_period(), false, true};
  const bool even = t.n % 2 == 0;
  return {even ? t.n / 2 : t.n, t.inverse() || t.type() == 3, even && t.type() != 4};
}

Map map_before(const Transform1d& t) {
  const InnerDft dft = inner_dft(t);
  const std::size_t n = t.n;
  const Roots roots(8 * n);
  Map map;
  if (t.type() == 3) {
    for (std::size_t k = 0; k < dft.n + (dft.halved ? 1 : 0); ++k) {
      map.push_back(packing(cosine_input(t, k), k == 0 ? Term() : cosine_input(t, n - k) * -1, k,
                            conj(roots.exact(2 * k))));
    }
  } else if (t.type() == 4 && n % 2 == 0) {
    for (std::size_t j = 0; j < dft.n; ++j) {
      map.push_back(
          packing(cosine_input(t, 2 * j), cosine_input(t, n - 1 - 2 * j), j, roots.exact(4 * j + 1)));
    }
  } else {
    const std::vector<Term> v = real_sequence(t);
    for (std::size_t j = 0; j < dft.n; ++j) {
      map.push_back(dft.halved ? packing(v[2 * j], v[2 * j + 1], j) : packing(v[j], v[j] * 0, j));
    }
  }
  return map;
}

Map map_after(const Transform1d& t) {
  const InnerDft dft = inner_dft(t);
  const std::size_t n = t.n;
  const Roots roots(8 * n);
  const auto y = [&](std::size_t k) { return cosine_output(t, k); };
  Map map;
  const auto real_part = [&](Term term, std::size_t row, Complex<long double> factor) {
    map.push_back(unpacking(term, term, row, factor));
  };
  if (dft.inverse) {
    const auto v = [&](std::size_t j) { return y(t.type() == 3 ? even_then_odd(j, n) : j); };
    for (std::size_t j = 0; j < dft.n; ++j) {
      map.push_back(dft.halved ? unpacking(v(2 * j), v(2 * j + 1), j) : unpacking(v(j), v(j), j));
    }
  } else if (t.type() == 1) {
    for (std::size_t k = 0; k < n; ++k)
      t.sine() ? real_part(y(k), k + 1, {0, 1}) : real_part(y(k), k, {1, 0});
  } else if (t.type() == 2) {
    for (std::size_t k = 0; 2 * k <= n; ++k)
      map.push_back(unpacking(y(k) * 2, y((n - k) % n) * -2, k, roots.exact(2 * k)));
  } else if (n % 2 == 0) {
    for (std::size_t k = 0; k < dft.n; ++k)
      map.push_back(unpacking(y(2 * k) * 2, y(n - 1 - 2 * k) * -2, k, roots.exact(4 * k)));
  } else {
    const std::size_t eighth = (1 + 7 * n * n) / 8 % n;  // The inverse of 8 modulo n.
    for (std::size_t k = 0; k < n; ++k)
      real_part(y(k) * 2, (2 * k + 1) * eighth % n, roots.exact((2 * k + 1) * n % 8 * n));
  }
  return map;
}

}  // namespace twiddle::simd
