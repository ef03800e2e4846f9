// A complex transform small enough for one codelet.
#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T>
class UnrolledFft final : public PrefetchingPlan<T> {
 public:
  UnrolledFft(Isa isa, const typename Codelets<T>::Unrolled& codelet, bool inverse, long double scale,
              std::size_t count, bool cached)
      : codelet_(codelet.forward_inverse[inverse]),
        scale_(static_cast<T>(scale)),
        signals_({count, 1, 2 * codelet.n, 2 * codelet.n}, cached),
        n_(codelet.n),
        isa_(isa),
        fetches_head_(count == 1 && cost::fetches_head(isa, 2 * n_ * sizeof(T))) {
    if (codelet.packed) {
      twiddles_ = packed_twiddles<T>(codelet.lanes, codelet.first, codelet.radices.front(), inverse, scale);
      return;
    }
    std::size_t values = codelet.first;
    for (const std::size_t radix : codelet.radices) {
      const Table<T> pass = pass_twiddles<T>(codelet.lanes, {.values = codelet.first}, values, radix, inverse,
                                             values * radix == n_ ? scale : 1);
      twiddles_.insert(twiddles_.end(), pass.begin(), pass.end());
      values *= radix;
    }
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    if (fetches_head_ && ahead == nullptr) fetch_head(arrays.in);
    signals_.run(arrays, ahead, [this](const T* in, T* out, std::size_t count, Lookahead* next) {
      codelet_(in, twiddles_.data(), scale_, count, out, next);
    });
  }

  std::string describe() const override { return signals_.describe(plan_node(name(isa_), n_, "unrolled")); }

 private:
  typename Codelets<T>::Transforms* codelet_;
  Table<T> twiddles_;
  T scale_;
  ShortSignals<T> signals_;
  std::size_t n_;
  Isa isa_;
  bool fetches_head_;
};

/// The widest codelet of a size. It is null if there is none.
template <class T>
struct UnrolledChoice {
  const Codelets<T>* target = nullptr;
  const typename Codelets<T>::Unrolled* codelet = nullptr;
};

template <class T>
UnrolledChoice<T> widest_unrolled(const Targets<T>& targets, std::size_t n) {
  for (const Codelets<T>* target : targets) {
    for (const auto& codelet : target->unrolled) {
      if (codelet.n == n) return {target, &codelet};
    }
  }
  return {};
}

}  // namespace

template <class T>
double unrolled_cycles(const Targets<T>& targets, std::size_t n) {
  const auto [target, codelet] = widest_unrolled(targets, n);
  return codelet == nullptr ? impossible : cost::unrolled(n, codelet->lanes == 1 ? 1 : target->lanes);
}

template <class T>
PlanPtr<T> unrolled_fft(const Targets<T>& targets, const Transform1d& dft, std::size_t count, bool cached) {
  const auto [target, codelet] = widest_unrolled(targets, dft.n);
  if (codelet == nullptr) return nullptr;
  return std::make_unique<UnrolledFft<T>>(target->isa, *codelet, dft.inverse(), dft.scale, count, cached);
}

template double unrolled_cycles(const Targets<float>&, std::size_t);
template double unrolled_cycles(const Targets<double>&, std::size_t);
template PlanPtr<float> unrolled_fft(const Targets<float>&, const Transform1d&, std::size_t, bool);
template PlanPtr<double> unrolled_fft(const Targets<double>&, const Transform1d&, std::size_t, bool);

}  // namespace twiddle::simd
