// Real transforms of an even size n = 2h, by reading the samples as h complex values z. With
// t = (1 - i exp(-2 pi i k / n)) / 2 * (Z[k] - conj(Z[h - k])),
//
//     X[k] = conj(Z[h - k]) + t,   X[h - k] = conj(Z[k] - t)
//
// The inverse has the same form with the conjugate factor, and gives half of each Z.
#include "kernels/core/textbook.h"
#include "kernels/simd/mirrored_table.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T, bool Inverse>
class RealFft final : public PrefetchingPlan<T> {
 public:
  RealFft(const Codelets<T>& codelets, std::size_t half, PlanPtr<T> inner)
      : untangle_(codelets.untangle[Inverse]),
        half_(half),
        buffered_(2 * half * sizeof(T) <= cost::second_level_bytes ? line_length<T> + 2 * half : 0),
        inner_(std::move(inner)) {
    const Roots roots(2 * half);
    const auto factor = [&](std::size_t k) {
      const Complex<long double> root = roots.exact(k);
      return Complex<long double>{(1 + root.im) / 2, (Inverse ? root.re : -root.re) / 2};
    };
    table_ = mirrored_table<T>(codelets.lanes, LaneOrder::blocked, 1, half / 2, factor);
  }

  void execute(const Arrays<T>& arrays) const override { both_steps(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override { both_steps(arrays, ahead); }

  std::size_t scratch_length() const override {
    return inner_->scratch_length() + (Inverse ? line_length<T> + 2 * half_ : buffered_);
  }
  std::string describe() const override { return plan_node("half-length", 2 * half_, inner_->describe()); }

 private:
  [[gnu::always_inline]] void both_steps(const Arrays<T>& arrays, Lookahead* ahead) const {
    if constexpr (Inverse) {
      T* tangled = next_line(arrays.scratch);
      untangle_(arrays.in, table_.data(), half_, tangled, ahead);
      inner_.run({tangled, arrays.out, tangled + 2 * half_}, ahead);
    } else {
      // In a batch, most rows of n/2 + 1 bins start within a line, where every store would take two.
      const bool apart = buffered_ != 0 && next_line(arrays.out) != arrays.out;
      T* tangled = apart ? next_line(arrays.scratch) : arrays.out;
      inner_.run({arrays.in, tangled, arrays.scratch + buffered_}, ahead);
      untangle_(tangled, table_.data(), half_, arrays.out, ahead);
    }
  }

  typename Codelets<T>::Untangle* untangle_;
  std::size_t half_;
  std::size_t buffered_;  // Scratch in which the forward transform can stay aligned.
  InnerPlan<T> inner_;
  Table<T> table_;
};

}  // namespace

template <class T>
PlanPtr<T> real_fft(const Targets<T>& targets, const Transform1d& t) {
  const std::size_t half = t.n / 2;
  const Codelets<T>& codelets = widest_filled_by(targets, half / 2);
  PlanPtr<T> inner =
      plan_fft(targets, t.part(dft_kind(t.inverse()), half, t.inverse() ? 2 * t.scale : t.scale));
  if (t.inverse()) return std::make_unique<RealFft<T, true>>(codelets, half, std::move(inner));
  return std::make_unique<RealFft<T, false>>(codelets, half, std::move(inner));
}

template PlanPtr<float> real_fft(const Targets<float>&, const Transform1d&);
template PlanPtr<double> real_fft(const Targets<double>&, const Transform1d&);

}  // namespace twiddle::simd
