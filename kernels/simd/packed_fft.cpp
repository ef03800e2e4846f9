// A complex transform of n = A B in two passes, whose values stay interleaved:
//
//     X[k + A q] = sum over c < B of exp(-2 pi i c q / B) * exp(-2 pi i c k / n) * Y_c[k]
//
// where Y_c is the transform of column c of the input read as A rows.
#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T>
class PackedFft final : public PrefetchingPlan<T> {
 public:
  PackedFft(const Codelets<T>& codelets, std::size_t first, std::size_t second, bool inverse,
            long double scale)
      : first_pass_(codelets.packed_first[first]),
        last_pass_(codelets.packed_last[second]),
        first_(first),
        second_(second),
        row_scalars_(round_up(2 * first, codelets.lanes)),
        input_rows_(Rows::of(first, 2 * second, inverse)),
        tile_rows_(Rows::of(second, row_scalars_, inverse)),
        twiddles_(packed_twiddles<T>(codelets.lanes, first, second, inverse, scale)),
        scale_(static_cast<T>(scale)),
        isa_(codelets.isa),
        fetches_head_(cost::fetches_head(isa_, 2 * first * second * sizeof(T))) {}

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    if (fetches_head_ && ahead == nullptr) fetch_head(arrays.in);
    T* tiles = next_line(arrays.scratch);
    first_pass_(arrays.in, input_rows_, twiddles_.data(), scale_, second_, tiles, ahead);
    last_pass_(tiles, tile_rows_, first_, arrays.out, ahead);
  }

  std::size_t scratch_length() const override { return line_length<T> + second_ * row_scalars_; }
  std::string describe() const override {
    return plan_node(name(isa_), first_ * second_, "packed " + describe_radices(first_, {second_}));
  }

 private:
  typename Codelets<T>::PackedFirst* first_pass_;
  typename Codelets<T>::PackedLast* last_pass_;
  std::size_t first_;
  std::size_t second_;
  std::size_t row_scalars_;
  Rows input_rows_;
  Rows tile_rows_;
  Table<T> twiddles_;
  T scale_;
  Isa isa_;
  bool fetches_head_;
};

}  // namespace

template <class T>
PlanPtr<T> packed_fft(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft) {
  return std::make_unique<PackedFft<T>>(codelets, recipe.first, recipe.radices.front(), dft.inverse(),
                                        dft.scale);
}

template PlanPtr<float> packed_fft(const Codelets<float>&, const Recipe&, const Transform1d&);
template PlanPtr<double> packed_fft(const Codelets<double>&, const Recipe&, const Transform1d&);

}  // namespace twiddle::simd
