// Chooses the method for one signal of any kind.
#include "kernels/core/textbook.h"
#include "kernels/simd/lanes/real_maps.h"
#include "kernels/simd/matrix.h"
#include "kernels/simd/plans.h"
#include "kernels/trig/reductions.h"

namespace twiddle::simd {
namespace {

/// The orthonormal weights of type II or III, around a plan without them.
template <class T>
class WeightedEnd final : public Plan<T> {
 public:
  WeightedEnd(const Transform1d& t, PlanPtr<T> inner)
      : end_(t.sine() ? t.n - 1 : 0),
        copied_(t.type() == 3 ? t.n : 0),
        weight_(static_cast<T>(t.in_weight(end_) * t.out_weight(end_))),
        inner_(std::move(inner)) {}

  void execute(const Arrays<T>& arrays) const override {
    if (copied_ == 0) {
      inner_->execute(arrays);
      arrays.out[end_] *= weight_;
    } else {
      std::copy_n(arrays.in, copied_, arrays.scratch);
      arrays.scratch[end_] *= weight_;
      inner_->execute({arrays.scratch, arrays.out, arrays.scratch + copied_});
    }
  }

  std::size_t scratch_length() const override { return copied_ + inner_->scratch_length(); }
  std::string describe() const override { return "ortho(" + inner_->describe() + ")"; }

 private:
  std::size_t end_;
  std::size_t copied_;
  T weight_;
  PlanPtr<T> inner_;
};

/// Odd sizes of types II to IV and of the MDCT: the textbook's steps around a tuned plan, which takes the
/// scale.
template <class T>
PlanPtr<T> textbook_steps(const Targets<T>& targets, const Transform1d& t) {
  const Problem problem{.kind = t.kind,
                        .n = t.n,
                        .precision = precision_of<T>,
                        .scaling = Scaling::unscaled,
                        .in_place = t.in_place};
  PlanPtr<T> plan = best_plan_around<T>(problem, [&](const Problem& inner) {
    Transform1d part = t.part(inner.kind, inner.n, t.scale);
    part.in_place = inner.in_place;
    return plan_signal(targets, part);
  });
  if (!t.ortho || (t.type() != 2 && t.type() != 3)) return plan;
  return std::make_unique<WeightedEnd<T>>(t, std::move(plan));
}

template <class T>
double factored_cycles(const Targets<T>& targets, const Transform1d& t) {
  if (t.group() == KindGroup::complex_dft) return fft_cycles(targets, t.n);
  if (t.n < 4 * targets.back()->lanes) return impossible;
  const std::size_t points = inner_dft(t).n;
  const double passes = t.group() == KindGroup::real_dft                  ? 1
                        : t.type() == 1 || t.group() == KindGroup::lapped ? 3
                                                                          : 2;
  const std::size_t vectors = divide_up(2 * points, widest_filled_by(targets, t.n / 4).lanes);
  const bool scalar_steps = t.n % 2 != 0 && t.group() != KindGroup::real_dft && t.type() != 1;
  return fft_cycles(targets, points) +
         passes * (cost::real_call + cost::real_pass * static_cast<double>(vectors)) +
         (scalar_steps ? 2 * cost::scalar_move * static_cast<double>(t.n) : 0);
}

}  // namespace

template <class T>
double signal_cycles(const Targets<T>& targets, const Transform1d& transform) {
  return std::min({factored_cycles(targets, transform), matrix_cycles(targets, transform, 1),
                   small_real_cycles(targets, transform)});
}

template <class T>
PlanPtr<T> plan_signal(const Targets<T>& targets, const Transform1d& t) {
  if (t.group() == KindGroup::complex_dft) return plan_fft(targets, t);
  const double by_matrix = matrix_cycles(targets, t, 1);
  if (small_real_cycles(targets, t) < by_matrix) return small_real_fft(targets, t);
  if (by_matrix != impossible && by_matrix < factored_cycles(targets, t)) return matrix_rows(targets, t, {});
  const bool even = t.n % 2 == 0;
  if (t.group() == KindGroup::real_dft) return even ? real_fft(targets, t) : odd_real_fft(targets, t);
  if (t.type() == 1) return trig_type1(targets, t);
  if (!even) return textbook_steps(targets, t);
  return is_trig(t.kind) ? trig(targets, t) : mdct(targets, t);
}

template double signal_cycles(const Targets<float>&, const Transform1d&);
template double signal_cycles(const Targets<double>&, const Transform1d&);
template PlanPtr<float> plan_signal(const Targets<float>&, const Transform1d&);
template PlanPtr<double> plan_signal(const Targets<double>&, const Transform1d&);

}  // namespace twiddle::simd
