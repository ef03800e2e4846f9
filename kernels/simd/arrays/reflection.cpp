// The spectrum of a real array is the conjugate of itself with every index negated. So a half of it along
// one axis gives the half along another.
#include "kernels/simd/arrays/array_transform.h"

namespace twiddle::simd {
namespace {

template <class T>
class ReflectedRows final : public PrefetchingPlan<T> {
 public:
  ReflectedRows(const Targets<T>& targets, const ArrayTransform& a)
      : n_(a.dimensions.back().n), reflect_(widest_filled_by(targets, n_).reflect), rows_{{0, 0}} {
    const std::size_t halved = a.dimensions.size() - a.axes();
    for (std::size_t axis = 0; axis + 1 < a.dimensions.size(); ++axis) {
      const ArrayDimension& d = a.dimensions[axis];
      const auto stride = static_cast<std::size_t>(d.out);
      std::vector<Reflection> finer;
      for (const Reflection& row : rows_) {
        for (std::size_t k = 0; k < (axis == halved ? d.n / 2 + 1 : d.n); ++k) {
          const std::size_t image = slot(k, d.n, d.kind.has_value());
          const bool alone = row.mirrored == Reflection::none || (axis == halved && image == k);
          finer.push_back(
              {row.direct + k * stride, alone ? Reflection::none : row.mirrored + image * stride});
        }
      }
      rows_ = std::move(finer);
    }
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    reflect_(arrays.in, rows_.data(), rows_.size(), n_, arrays.out, ahead);
  }

  std::string describe() const override { return "reflect"; }

 private:
  std::size_t n_;
  decltype(Codelets<T>::reflect) reflect_;
  std::vector<Reflection> rows_;
};

}  // namespace

template <class T>
PlanPtr<T> reflection(const Targets<T>& targets, const ArrayTransform& rfft) {
  return std::make_unique<ReflectedRows<T>>(targets, rfft);
}

template PlanPtr<float> reflection(const Targets<float>&, const ArrayTransform&);
template PlanPtr<double> reflection(const Targets<double>&, const ArrayTransform&);

}  // namespace twiddle::simd
