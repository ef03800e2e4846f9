#include "kernels/simd/lanes/real_lane_fft.h"

#include <map>

#include "kernels/core/roots.h"

namespace twiddle::simd {
namespace {

template <class T>
class RealLaneSearch {
 public:
  RealLaneSearch(const Codelets<T>& codelets, std::size_t n, const OuterRows& rows)
      : codelets_(codelets), n_(n), rows_(rows) {}

  /// An even radix at the end leaves the last bin of an even size exactly real.
  LaneRecipe best(std::size_t n) {
    if (const auto known = known_.find(n); known != known_.end()) return known->second;
    LaneRecipe recipe;
    const bool is_crowded =
        n > cost::widest_crowded_real_radix && crowding(codelets_, n_, n, rows_.in_pitch) > 0;
    if (n <= rows_.widest_radix() && codelets_.by_lane->real_first.at(n) != nullptr && !is_crowded)
      recipe = {{{n, false, false}}, cost::real_first_pass(n)};
    for (std::size_t radix = 2; radix <= std::min(rows_.widest_radix(), n / 2); ++radix) {
      if (n % radix != 0 || codelets_.by_lane->real_later.at(radix) == nullptr ||
          (n == n_ && radix % 2 != n % 2))
        continue;
      LaneRecipe longer = best(n / radix);
      longer.cycles += cost::real_later_pass(radix, n / radix);
      longer.passes.push_back({radix, true, false});
      if (longer.cycles < recipe.cycles) recipe = std::move(longer);
    }
    return known_[n] = recipe;
  }

 private:
  const Codelets<T>& codelets_;
  std::size_t n_;
  OuterRows rows_;
  std::map<std::size_t, LaneRecipe> known_;
};

}  // namespace

template <class T>
LaneRecipe real_lane_recipe(const Codelets<T>& codelets, std::size_t n, const OuterRows& rows) {
  return RealLaneSearch<T>(codelets, n, rows).best(n);
}

template <class T>
RealLaneFft<T>::RealLaneFft(const Codelets<T>& codelets, const LaneRecipe& recipe)
    : point_(offset_of(codelets.lanes, 2)), stages_(recipe.passes.size()) {
  std::size_t spectra = 1;
  for (const LaneRecipe::Pass& pass : recipe.passes) spectra *= pass.radix;
  std::size_t length = 1;
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    const std::size_t radix = recipe.passes[i].radix;
    Stage& stage = stages_[i];
    stage.codelet = (i == 0 ? codelets.by_lane->real_first : codelets.by_lane->real_later).at(radix);
    const Roots roots(length * radix);
    for (std::size_t k = 0; i > 0 && 2 * k <= length; ++k) {
      for (std::size_t r = 1; r < radix; ++r) {
        const Complex<T> root = roots.at<T>(k * r);
        stage.twiddles.insert(stage.twiddles.end(), {root.re, root.im});
      }
    }
    spectra /= radix;
    stage.pass = {spectra, length, stage.twiddles.data()};
    length *= radix;
  }
}

template LaneRecipe real_lane_recipe(const Codelets<float>&, std::size_t, const OuterRows&);
template LaneRecipe real_lane_recipe(const Codelets<double>&, std::size_t, const OuterRows&);
template class RealLaneFft<float>;
template class RealLaneFft<double>;

}  // namespace twiddle::simd
