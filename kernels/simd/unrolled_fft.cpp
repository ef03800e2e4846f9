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
        count_(count),
        n_(codelet.n),
        isa_(isa),
        prefetched_(prefetched_bytes(2 * n_ * sizeof(T), cached)) {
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
    if (prefetched_ != 0) return run_prefetching(arrays, ahead);
    codelet_(arrays.in, twiddles_.data(), scale_, count_, arrays.out, ahead);
  }

  std::string describe() const override {
    const std::string one = plan_node(name(isa_), n_, "unrolled");
    return count_ == 1 ? one : plan_node("batch", count_, one);
  }

 private:
  /// Apart, so that a short transform does not pay for saving its registers.
  [[gnu::noinline]] void run_prefetching(const Arrays<T>& arrays, Lookahead* ahead) const {
    const std::size_t together = divide_up(cost::prefetch_distance, prefetched_);
    in_runs<T>(arrays, {count_, together, 2 * n_, 2 * n_}, together * prefetched_, ahead,
               [&](const T* in, T* out, std::size_t count, Lookahead* next) {
                 codelet_(in, twiddles_.data(), scale_, count, out, next);
               });
  }

  typename Codelets<T>::Transforms* codelet_;
  Table<T> twiddles_;
  T scale_;
  std::size_t count_;
  std::size_t n_;
  Isa isa_;
  std::size_t prefetched_ = 0;  // Bytes.
};

}  // namespace

template <class T>
PlanPtr<T> unrolled_fft(const Targets<T>& targets, const Transform1d& dft, std::size_t count, bool cached) {
  for (const Codelets<T>* codelets : targets) {
    for (const auto& codelet : codelets->unrolled) {
      if (codelet.n == dft.n)
        return std::make_unique<UnrolledFft<T>>(codelets->isa, codelet, dft.inverse(), dft.scale, count,
                                                cached);
    }
  }
  return nullptr;
}

template PlanPtr<float> unrolled_fft(const Targets<float>&, const Transform1d&, std::size_t, bool);
template PlanPtr<double> unrolled_fft(const Targets<double>&, const Transform1d&, std::size_t, bool);

}  // namespace twiddle::simd
