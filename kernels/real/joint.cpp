// The real DFT and the DCT-II, each through the other. With M = N/4, fold the odd samples for k < M:
//
//     z[k] = x[2k + 1] + x[N - 2k - 1]        v[k] = (-1)^k (x[N - 2k - 1] - x[2k + 1])
//
// Let a and b be their cosine sums, as in a[j] = sum of z[k] cos(pi j (k + 1/2) / M), with a[M] = b[M] = 0,
// and let E be the DFT of the even samples. Then for j <= M
//
//     X[j] = E[j] + (a[j] + i b[M - j])        X[N/2 - j] = conj(E[j] - (a[j] + i b[M - j]))
//
// Each cosine sum is this real DFT at length M, and three-product rotations (see cosine_rotations.h). In the
// inverse the same steps run backwards, with the DCT-III.
//
// Sizes: powers of two. Cost: NL/2 - 3N/2 + 2 products and 3NL/2 - 5N/2 + 4 sums. The inverse has
// 2 floor(N/3) more sums.
#include <algorithm>

#include "kernels/core/textbook.h"
#include "kernels/real/cosine_rotations.h"
#include "kernels/real/split_radix_count.h"

namespace twiddle {
namespace {

template <class T>
class JointRealDft final : public Plan<T> {
 public:
  explicit JointRealDft(const Problem& p) : n_(p.n), inverse_(is_inverse(p.kind)) {
    for (std::size_t m = 1; 4 * m <= n_; m *= 2) {
      rotations_.push_back(inverse_ ? Rotations(Kind::dct3, m, 2) : Rotations(Kind::dct2, m, 1));
    }
  }

  void execute(const Arrays<T>& arrays) const override {
    if (!inverse_) return forward(arrays.in, 1, as_complex(arrays.out), n_, arrays.scratch);
    const std::size_t length = 2 * (n_ / 2 + 1);
    std::copy_n(arrays.in, length, arrays.scratch);
    inverse(as_complex(arrays.scratch), arrays.out, 1, n_, arrays.scratch + length);
  }

  /// A step of n points holds 3n/4 + 2 scalars while a step of n/4 runs.
  std::size_t scratch_length() const override { return (inverse_ ? n_ + 2 : 0) + n_ + 2 * rotations_.size(); }

  std::string describe() const override {
    if (n_ < 4) return plan_node("joint", n_);
    const std::string cosines = plan_node("via-rfft-3mul", n_ / 4, plan_node("joint", n_ / 4));
    return plan_node("joint", n_, plan_node("joint", n_ / 2) + ", " + cosines);
  }

 private:
  using Rotations = CosineRotations<T, ThreeProductRotation<T>>;

  void forward(const T* x, std::size_t stride, Complex<T>* y, std::size_t n, T* scratch) const {
    if (n > 2) return split_forward(x, stride, y, n, scratch);
    y[0] = {n == 1 ? x[0] : x[0] + x[stride], T(0)};
    if (n == 2) y[1] = {x[0] - x[stride], T(0)};
  }

  void split_forward(const T* x, std::size_t stride, Complex<T>* y, std::size_t n, T* scratch) const {
    const std::size_t m = n / 4;
    forward(x, 2 * stride, y, n / 2, scratch);

    T* a = scratch;
    T* b = a + m;
    for (std::size_t k = 0; k < m; ++k) {
      const T early = x[(2 * k + 1) * stride];
      const T late = x[(n - 2 * k - 1) * stride];
      a[even_odd_place(k, m)] = early + late;
      b[even_odd_place(k, m)] = k % 2 == 0 ? late - early : early - late;
    }
    if (m > 1) {
      Complex<T>* spectrum = as_complex(b + m);
      for (T* folded : {a, b}) {
        forward(folded, 1, spectrum, m, b + 2 * m + 2);
        rotations_[std::countr_zero(m)].to_cosines(spectrum, folded);
      }
    }

    y[2 * m] = {y[0].re - a[0], T(0)};
    y[0].re += a[0];
    y[m].im = b[0];
    for (std::size_t j = 1; j < m; ++j) {
      const Complex<T> odd = {a[j], b[m - j]};
      y[2 * m - j] = conj(y[j] - odd);
      y[j] += odd;
    }
  }

  /// Destroys y.
  void inverse(Complex<T>* y, T* x, std::size_t stride, std::size_t n, T* scratch) const {
    if (n > 2) return split_inverse(y, x, stride, n, scratch);
    x[0] = n == 1 ? y[0].re : y[0].re + y[1].re;
    if (n == 2) x[stride] = y[0].re - y[1].re;
  }

  void split_inverse(Complex<T>* y, T* x, std::size_t stride, std::size_t n, T* scratch) const {
    const std::size_t m = n / 4;
    T* a = scratch;
    T* b = a + m;
    a[0] = y[0].re - y[2 * m].re;
    y[0].re += y[2 * m].re;
    y[m] += y[m];
    b[0] = y[m].im;
    for (std::size_t j = 1; j < m; ++j) {
      const Complex<T> odd = y[j] - conj(y[2 * m - j]);
      y[j] += conj(y[2 * m - j]);
      a[j] = odd.re;
      b[m - j] = odd.im;
    }

    if (m > 1) {
      Complex<T>* spectrum = as_complex(b + m);
      for (T* folded : {a, b}) {
        rotations_[std::countr_zero(m)].to_spectrum(folded, spectrum);
        inverse(spectrum, folded, 1, m, b + 2 * m + 2);
      }
    }
    for (std::size_t k = 0; k < m; ++k) {
      const std::size_t place = even_odd_place(k, m);
      const T sines = k % 2 == 0 ? b[place] : -b[place];
      x[(2 * k + 1) * stride] = a[place] - sines;
      x[(n - 2 * k - 1) * stride] = a[place] + sines;
    }
    inverse(y, x, 2 * stride, n / 2, scratch);
  }

  std::size_t n_;
  bool inverse_;
  std::vector<Rotations> rotations_;  ///< By log2 of the length.
};

}  // namespace

Kernel joint_real_dft_kernel() {
  return {.name = "joint",
          .summary = "the real DFT and the DCT-II through each other",
          .kinds = {Kind::rfft, Kind::irfft},
          .features = all_wrapped,
          .refusal = needs_power_of_two,
          .planners = planners_of<JointRealDft>(),
          .closed_form = real_split_radix_closed_form};
}

}  // namespace twiddle
