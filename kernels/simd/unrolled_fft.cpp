// A complex transform small enough for one codelet.
#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T>
class UnrolledFft final : public Plan<T> {
 public:
  UnrolledFft(Isa isa, const typename Codelets<T>::Unrolled& codelet, bool inverse, long double scale,
              std::size_t count)
      : run_(codelet.forward_inverse[inverse]),
        scale_(static_cast<T>(scale)),
        count_(count),
        n_(codelet.n),
        isa_(isa) {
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

  void execute(const Arrays<T>& arrays) const override {
    run_(arrays.in, twiddles_.data(), scale_, count_, arrays.out);
  }

  std::string describe() const override {
    const std::string one = plan_node(name(isa_), n_, "unrolled");
    return count_ == 1 ? one : plan_node("batch", count_, one);
  }

 private:
  void (*run_)(const T*, const T*, T, std::size_t, T*);
  Table<T> twiddles_;
  T scale_;
  std::size_t count_;
  std::size_t n_;
  Isa isa_;
};

}  // namespace

template <class T>
PlanPtr<T> unrolled_fft(const Targets<T>& targets, const Transform1d& dft, std::size_t count) {
  for (const Codelets<T>* codelets : targets) {
    for (const auto& codelet : codelets->unrolled) {
      if (codelet.n == dft.n)
        return std::make_unique<UnrolledFft<T>>(codelets->isa, codelet, dft.inverse(), dft.scale, count);
    }
  }
  return nullptr;
}

template PlanPtr<float> unrolled_fft(const Targets<float>&, const Transform1d&, std::size_t);
template PlanPtr<double> unrolled_fft(const Targets<double>&, const Transform1d&, std::size_t);

}  // namespace twiddle::simd
