// The DCT, DST and MDCT by their definitions, from a table of one period of the cosine or sine (see grid.h):
//
//     y[k] = 2 sum over j of x[j] cos(2 pi input(j) output(k) / period)
//
// A sample on an axis of symmetry has no mirror image, and counts once instead of twice. The MDCT has no
// factor 2.
//
// Sizes: any. Cost: about 2N^2, and 4N^2 for the MDCT.
#include <algorithm>

#include "kernels/core/numbers.h"
#include "kernels/core/roots.h"
#include "kernels/core/textbook.h"
#include "kernels/trig/grid.h"

namespace twiddle {
namespace {

template <class T>
class DirectTrig final : public Plan<T> {
 public:
  explicit DirectTrig(const Problem& p)
      : problem_(p),
        inputs_(input_length(p)),
        outputs_(output_length(p)),
        grid_(trig_grid(p.kind, p.n)),
        table_(grid_.period) {
    const Roots roots(grid_.period);
    const int gain = is_trig(p.kind) ? 2 : 1;
    for (std::size_t i = 0; i < table_.size(); ++i) {
      table_[i] = T(gain * (grid_.sine ? -roots.exact(i).im : roots.exact(i).re));
    }
  }

  void execute(const Arrays<T>& arrays) const override {
    const Kind kind = problem_.kind;
    T* x = arrays.scratch;
    std::copy_n(arrays.in, inputs_, x);
    if (kind == Kind::dct1 || kind == Kind::dct3) x[0] *= T(0.5);
    if (kind == Kind::dct1 || kind == Kind::dst3) x[inputs_ - 1] *= T(0.5);

    for (std::size_t k = 0; k < outputs_; ++k) {
      const std::size_t step = grid_.input.step * grid_.output(k) % grid_.period;
      std::size_t angle = grid_.input.first * grid_.output(k) % grid_.period;
      T sum = x[0] * table_[angle];
      for (std::size_t j = 1; j < inputs_; ++j) {
        angle = add_mod(angle, step, grid_.period);
        sum += x[j] * table_[angle];
      }
      arrays.out[k] = sum;
    }
  }

  std::size_t scratch_length() const override { return inputs_; }
  std::string describe() const override { return plan_node("direct", problem_.n); }

 private:
  Problem problem_;
  std::size_t inputs_;
  std::size_t outputs_;
  TrigGrid grid_;
  std::vector<T> table_;
};

}  // namespace

Kernel direct_trig_kernel() {
  return {.name = "direct",
          .summary = "the definition, from a table of cosines or sines",
          .kinds = {Kind::dct1, Kind::dct2, Kind::dct3, Kind::dct4, Kind::dst1, Kind::dst2, Kind::dst3,
                    Kind::dst4, Kind::mdct, Kind::imdct},
          .features = works_in_place,
          .planners = planners_of<DirectTrig>(),
          .work = [](const Problem& p) { return (is_trig(p.kind) ? 2 : 4) * size_of(p) * size_of(p); },
          .memory_bytes = [](const Problem& p) { return 10 * size_of(p) * scalar_bytes(p); },
          .error_epsilons = running_sum_epsilons};
}

}  // namespace twiddle
