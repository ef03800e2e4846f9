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
        signals_(signals),
        prefetched_(prefetched_bytes(std::max(signals.in_scalars, signals.out_scalars) * sizeof(T), cached)),
        description_(plan_node(name(codelets.isa), t.n, "unrolled real")) {
    if (signals.count > 1) description_ = plan_node("batch", signals.count, description_);
    if (prefetched_ != 0) signals_.together = divide_up(cost::prefetch_distance, prefetched_);
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    if (prefetched_ != 0) return run_prefetching(arrays, ahead);
    run_some(arrays.in, arrays.out, signals_.count, ahead);
  }

  std::string describe() const override { return description_; }

 private:
  void run_some(const T* in, T* out, std::size_t count, Lookahead* ahead) const {
    codelet_(in, scale_, count, signals_.in_scalars, signals_.out_scalars, out, ahead);
  }

  /// Apart, so that a short transform does not pay for saving its registers.
  [[gnu::noinline]] void run_prefetching(const Arrays<T>& arrays, Lookahead* ahead) const {
    in_runs<T>(
        arrays, signals_, signals_.together * prefetched_, ahead,
        [&](const T* in, T* out, std::size_t count, Lookahead* next) { run_some(in, out, count, next); });
  }

  typename Codelets<T>::SmallReal* codelet_;
  T scale_;
  Runs signals_;
  std::size_t prefetched_;  // Bytes.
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
