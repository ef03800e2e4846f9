// Radix 4. With a, b, c and d the DFTs at k of the samples 4j, 4j + 1, 4j + 2 and 4j + 3, times the twiddles
// 1, w^k, w^2k and w^3k, for k < N/4:
//
//     X[k]       = (a + c) + (b + d)        X[k + N/4]  = (a - c) - i (b - d)
//     X[k + N/2] = (a + c) - (b + d)        X[k + 3N/4] = (a - c) + i (b - d)
//
// Sizes: powers of two; for an odd L the recursion ends at two points. Cost: 34 operations for four points
// at each of L/2 levels, so 17NL/4 to leading order. Twiddles that are eighths of a turn are treated apart.
#include <numbers>

#include "kernels/core/textbook.h"
#include "kernels/fft/decimated.h"
#include "kernels/fft/tables.h"

namespace twiddle {
namespace {

template <class T>
class Radix4 final : public Plan<T> {
 public:
  explicit Radix4(const Problem& p) : n_(p.n), inverse_(is_inverse(p.kind)), twiddles_(3 * (p.n / 2)) {
    const Roots roots(n_);
    for (std::size_t quarter = n_ / 4; quarter > 1; quarter /= 4) {
      for (std::size_t k = 0; k < quarter; ++k) {
        for (std::size_t j = 1; j < 4; ++j)
          twiddles_[3 * (quarter + k) + j - 1] = roots.at<T>(j * k * (n_ / 4 / quarter));
      }
    }
  }

  void execute(const Arrays<T>& arrays) const override {
    transform(Decimated<T>::whole(arrays.in, n_, inverse_), as_complex(arrays.out), n_);
  }

  std::string describe() const override { return plan_node("radix4", n_); }

 private:
  void transform(const Decimated<T>& x, Complex<T>* y, std::size_t n) const {
    if (n <= 4) return product_free_dft(x, y, n);
    join_quarters(x, y, n / 4);
  }

  void join_quarters(const Decimated<T>& x, Complex<T>* y, std::size_t quarter) const {
    for (int j = 0; j < 4; ++j) transform(x.every(4, j), y + j * quarter, quarter);

    const Complex<T>*b = y + quarter, *c = b + quarter, *d = c + quarter;
    const auto butterfly = [&](std::size_t k, Complex<T> bk, Complex<T> ck, Complex<T> dk) {
      const Complex<T> ak = y[k];
      y[k] = ak + ck;
      y[k + quarter] = ak - ck;
      split_butterfly(y + k, quarter, bk + dk, bk - dk);
    };
    const T root_half(std::numbers::sqrt2 / 2);
    const auto eighth_turn = [&](Complex<T> z) { return times_one_minus_i(z) * root_half; };

    const std::size_t eighth = quarter / 2;
    butterfly(0, b[0], c[0], d[0]);
    butterfly(eighth, eighth_turn(b[eighth]), times_minus_i(c[eighth]),
              times_minus_i(eighth_turn(d[eighth])));
    for (std::size_t k = 1; k < quarter; ++k) {
      if (k == eighth) continue;
      const Complex<T>* w = twiddles_.data() + 3 * (quarter + k);
      const Complex<T> ck = 4 * k == quarter       ? eighth_turn(c[k])
                            : 4 * k == 3 * quarter ? times_minus_i(eighth_turn(c[k]))
                                                   : c[k] * w[1];
      butterfly(k, b[k] * w[0], ck, d[k] * w[2]);
    }
  }

  std::size_t n_;
  bool inverse_;
  std::vector<Complex<T>> twiddles_;  ///< w^k, w^2k and w^3k of a DFT of n points are at 3 (n/4 + k).
};

std::optional<ClosedForm> radix4_closed_form(const Problem& p) {
  if (p.n == 1) return ClosedForm{"0", 0};
  if (p.n == 2) return ClosedForm{"2N", 4};
  const bool power_of_four = std::countr_zero(p.n) % 2 == 0;
  return ClosedForm{power_of_four ? "17NL/4 - 43N/6 + 32/3" : "17NL/4 - 85N/12 + 32/3",
                    (size_of(p) * (51 * log_size_of(p) - (power_of_four ? 86 : 85)) + 128) / 12};
}

}  // namespace

Kernel radix4_kernel() {
  return {.name = "radix4",
          .summary = "four quarters by recursion, with the trivial twiddles left out",
          .kinds = {Kind::fft, Kind::ifft},
          .features = all_wrapped,
          .refusal = needs_power_of_two,
          .planners = planners_of<Radix4>(),
          .closed_form = radix4_closed_form};
}

}  // namespace twiddle
