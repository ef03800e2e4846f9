// Real transforms of an even size n = 2h, by reading the samples as h complex values z. With
// s = Z[k] + conj(Z[h - k]) and d = Z[k] - conj(Z[h - k]),
//
//     X[k] = s/2 + t,   X[h - k] = conj(s/2 - t),   where t = -i/2 exp(-2 pi i k / n) d
//
// The inverse has the same form, with s for s/2 and i exp(2 pi i k / n) as the factor.
#include "kernels/core/textbook.h"
#include "kernels/simd/mirrored_table.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T, bool Inverse>
class RealFft final : public Plan<T> {
 public:
  RealFft(const Codelets<T>& codelets, std::size_t half, PlanPtr<T> inner)
      : codelets_(codelets),
        half_(half),
        buffered_(2 * half * sizeof(T) <= cost::second_level_bytes ? line_length<T> + 2 * half : 0),
        inner_(std::move(inner)) {
    const Roots roots(2 * half);
    table_ = mirrored_table<T>(codelets.lanes, LaneOrder::blocked, 1, half / 2, [&](std::size_t k) {
      return Inverse ? times_i(conj(roots.exact(k))) : times_minus_i(roots.exact(k)) * 0.5L;
    });
  }

  void execute(const Arrays<T>& arrays) const override {
    if constexpr (Inverse) {
      T* tangled = next_line(arrays.scratch);
      tangled[0] = arrays.in[0] + arrays.in[2 * half_];
      tangled[1] = arrays.in[0] - arrays.in[2 * half_];
      codelets_.untangle(arrays.in, table_.data(), 1, half_, tangled);
      inner_->execute({tangled, arrays.out, tangled + 2 * half_});
    } else {
      // In a batch, most rows of n/2 + 1 bins start within a line, where every store would take two.
      const bool apart = buffered_ != 0 && next_line(arrays.out) != arrays.out;
      T* tangled = apart ? next_line(arrays.scratch) : arrays.out;
      inner_->execute({arrays.in, tangled, arrays.scratch + buffered_});
      Complex<T>* bins = as_complex(arrays.out);
      const Complex<T> first = as_complex(tangled)[0];
      codelets_.untangle(tangled, table_.data(), T{0.5}, half_, arrays.out);
      bins[0] = {first.re + first.im, 0};
      bins[half_] = {first.re - first.im, 0};
    }
  }

  std::size_t scratch_length() const override {
    return inner_->scratch_length() + (Inverse ? line_length<T> + 2 * half_ : buffered_);
  }
  std::string describe() const override { return plan_node("half-length", 2 * half_, inner_->describe()); }

 private:
  const Codelets<T>& codelets_;
  std::size_t half_;
  std::size_t buffered_;  // Scratch in which the forward transform can stay aligned.
  PlanPtr<T> inner_;
  Table<T> table_;
};

}  // namespace

template <class T>
PlanPtr<T> real_fft(const Targets<T>& targets, const Transform1d& t) {
  const std::size_t half = t.n / 2;
  const Codelets<T>& codelets = widest_filled_by(targets, half / 2);
  PlanPtr<T> inner = plan_fft(targets, t.part(dft_kind(t.inverse()), half, t.scale));
  if (t.inverse()) return std::make_unique<RealFft<T, true>>(codelets, half, std::move(inner));
  return std::make_unique<RealFft<T, false>>(codelets, half, std::move(inner));
}

template PlanPtr<float> real_fft(const Targets<float>&, const Transform1d&);
template PlanPtr<double> real_fft(const Targets<double>&, const Transform1d&);

}  // namespace twiddle::simd
