// A real transform small enough for one codelet.
#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

/// Null if no target has a codelet for it.
template <class T>
const Codelets<T>* small_real_target(const Targets<T>& targets, const Transform1d& t) {
  if (t.group() != KindGroup::real_dft || t.n > max_small_real) return nullptr;
  for (const Codelets<T>* codelets : targets) {
    if (codelets->small_real[t.n][0] != nullptr) return codelets;
  }
  return nullptr;
}

template <class T>
class SmallRealFft final : public PrefetchingPlan<T> {
 public:
  SmallRealFft(const Codelets<T>& codelets, const Transform1d& t, const Runs& signals, bool cached)
      : codelet_(codelets.small_real[t.n][t.inverse()]),
        scale_(static_cast<T>(t.scale)),
        signals_(signals, cached),
        description_(signals_.describe(plan_node(name(codelets.isa), t.n, "unrolled real"))) {}

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    signals_.run(arrays, ahead, [this](const T* in, T* out, std::size_t count, Lookahead* next) {
      codelet_(in, scale_, count, signals_.runs().in_scalars, signals_.runs().out_scalars, out, next);
    });
  }

  std::string describe() const override { return description_; }

 private:
  typename Codelets<T>::SmallReal* codelet_;
  T scale_;
  ShortSignals<T> signals_;
  std::string description_;
};

}  // namespace

template <class T>
double small_real_cycles(const Targets<T>& targets, const Transform1d& transform) {
  return small_real_target(targets, transform) == nullptr ? impossible : cost::small_real(transform.n);
}

template <class T>
PlanPtr<T> small_real_fft(const Targets<T>& targets, const Transform1d& transform, const Runs& signals,
                          bool cached) {
  const Codelets<T>* codelets = small_real_target(targets, transform);
  if (codelets == nullptr) return nullptr;
  return std::make_unique<SmallRealFft<T>>(*codelets, transform, signals, cached);
}

template double small_real_cycles(const Targets<float>&, const Transform1d&);
template double small_real_cycles(const Targets<double>&, const Transform1d&);
template PlanPtr<float> small_real_fft(const Targets<float>&, const Transform1d&, const Runs&, bool);
template PlanPtr<double> small_real_fft(const Targets<double>&, const Transform1d&, const Runs&, bool);

}  // namespace twiddle::simd
