#include "kernels/simd/lanes/lane_fft.h"

#include <map>
#include <numeric>

#include "kernels/core/numbers.h"
#include "kernels/core/roots.h"
#include "kernels/simd/passes.h"

namespace twiddle::simd {
namespace {

/// Rows from one transform to the next. A spare row after a long even one staggers the cache's sets.
std::size_t staggered(std::size_t rows) { return rows % 16 == 0 ? rows + 1 : rows; }

template <class T>
class LaneSearch {
 public:
  LaneSearch(const Codelets<T>& codelets, std::size_t n, const OuterRows& rows)
      : codelets_(codelets), n_(n), rows_(rows) {
    for (std::size_t radix = 2; radix <= max_odd_radix; ++radix) {
      if (n % radix == 0 && (radix <= rows.widest_radix() || is_prime(radix))) radices_.push_back(radix);
    }
  }

  const LaneRecipe& best(std::size_t n, bool scaled) {
    const auto [entry, is_new] = known_.try_emplace({n, scaled});
    LaneRecipe& recipe = entry->second;
    if (!is_new) return recipe;
    if (n == 1 && !scaled) recipe.cycles = 0;
    for (const std::size_t radix : radices_) {
      if (n % radix != 0) continue;
      const std::size_t rest = n / radix;
      const double crowded = (rest == 1 ? crowding(codelets_, n_, radix, rows_.in_pitch) : 0) +
                             (n == n_ ? crowding(codelets_, n_, radix, rows_.out_pitch) : 0);
      const auto consider = [&](bool twiddled, bool scales) {
        const LaneRecipe& inner = best(rest, scaled && !scales);
        const double cycles = inner.cycles + pass_cycles(radix, twiddled) + crowded +
                              cost::sweep(n * codelets_.lanes * sizeof(T) / 2);
        if (!(cycles < recipe.cycles - 1e-9)) return;
        recipe = {inner.passes, cycles};
        recipe.passes.push_back({radix, twiddled, scales});
      };
      if (std::gcd(rest, radix) == 1) consider(false, false);
      consider(true, scaled);
    }
    return recipe;
  }

 private:
  double pass_cycles(std::size_t radix, bool twiddled) const {
    const auto& unrolled = twiddled ? codelets_.by_lane->twiddled : codelets_.by_lane->plain;
    if (radix <= max_lane_radix && unrolled.at(radix) != nullptr)
      return cost::lane_pass(codelets_.isa, radix, twiddled);
    return twiddled && radix % 2 != 0 ? cost::looped_lane_pass(radix) : impossible;
  }

  const Codelets<T>& codelets_;
  std::size_t n_;
  OuterRows rows_;
  std::vector<std::size_t> radices_;
  std::map<std::pair<std::size_t, bool>, LaneRecipe> known_;
};

/// The samples that the butterflies of the first pass take, in order. The transform r of those that a pass
/// joins takes the samples r + R j, or m r + R j if the radix R and their length m are coprime.
std::vector<std::size_t> sample_order(const LaneRecipe& recipe) {
  std::vector<std::size_t> order = {0};
  for (const LaneRecipe::Pass& pass : recipe.passes) {
    const std::size_t m = order.size();
    const std::size_t step = std::gcd(m, pass.radix) == 1 ? m : 1;
    std::vector<std::size_t> joined;
    for (std::size_t r = 0; r < pass.radix; ++r) {
      for (const std::size_t j : order) joined.push_back((step * r + pass.radix * j) % (m * pass.radix));
    }
    order = std::move(joined);
  }
  return order;
}

/// For each butterfly k of a pass that joins transforms of m values, the bin of each of its outputs.
std::vector<std::size_t> output_bins(std::size_t m, std::size_t radix) {
  const bool coprime = std::gcd(m, radix) == 1;
  std::vector<std::size_t> bins(m * radix);
  for (std::size_t bin = 0; bin < bins.size(); ++bin)
    bins[bin % m * radix + (coprime ? bin % radix : bin / m)] = bin;
  return bins;
}

template <class T>
Table<T> lane_twiddles(std::size_t butterflies, std::size_t m, std::size_t radix, long double scale) {
  const bool coprime = std::gcd(m, radix) == 1;
  const Roots roots(m * radix);
  Table<T> table;
  table.reserve(4 * butterflies * radix);
  for (std::size_t k = 0; k < butterflies; ++k) {
    for (std::size_t r = 0; r < radix; ++r) {
      const Complex<T> w = rounded<T>(roots.exact(coprime ? 0 : k * r) * scale);
      table.insert(table.end(), {w.re, w.re, -w.im, w.im});
    }
  }
  return table;
}

}  // namespace

std::size_t LaneRecipe::work_rows() const {
  std::size_t rows = 1;
  for (const Pass& pass : passes) rows = staggered(rows) * pass.radix;
  return rows;
}

std::string LaneRecipe::describe() const {
  std::string text;
  for (const Pass& pass : passes) text += (text.empty() ? "" : " x ") + std::to_string(pass.radix);
  return text;
}

template <class T>
LaneRecipe lane_recipe(const Codelets<T>& codelets, std::size_t n, bool scaled, const OuterRows& rows) {
  if (n == 1) return {{{1, true, true}}, cost::lane_pass(codelets.isa, 1, true)};
  return LaneSearch<T>(codelets, n, rows).best(n, scaled);
}

template <class T>
LaneFft<T>::LaneFft(const Codelets<T>& codelets, const LaneRecipe& recipe, bool inverse, long double scale,
                    std::ptrdiff_t in_pitch, std::ptrdiff_t out_pitch)
    : stages_(recipe.passes.size()) {
  const std::vector<std::size_t> order = sample_order(recipe);
  const std::size_t n = order.size();
  const auto row = static_cast<std::ptrdiff_t>(codelets.lanes);
  std::vector<std::ptrdiff_t> bin_offsets = {0};  // Within a transform that the passes so far have made.
  std::size_t rows = 1;
  for (std::size_t level = 0; level < stages_.size(); ++level) {
    const auto [radix, twiddled, scales] = recipe.passes[level];
    const bool last = level + 1 == stages_.size();
    const std::size_t m = bin_offsets.size();
    const std::vector<std::size_t> bins = output_bins(m, radix);
    Stage& stage = stages_[level];
    stage.block = offset_of(staggered(rows), row);
    rows = staggered(rows) * radix;

    std::vector<std::ptrdiff_t> joined(m * radix);
    for (std::size_t k = 0; k < m; ++k) {
      for (std::size_t r = 0; r < radix; ++r)
        stage.offsets.push_back(bin_offsets[k] + offset_of(r, stage.block));
      for (std::size_t q = 0; q < radix; ++q) {
        const std::size_t bin = bins[k * radix + q];
        joined[bin] = bin_offsets[k] + offset_of(q, stage.block);
        stage.offsets.push_back(last ? offset_of(bin, out_pitch) : joined[bin]);
      }
    }
    bin_offsets = std::move(joined);

    const auto& unrolled = twiddled ? codelets.by_lane->twiddled : codelets.by_lane->plain;
    stage.codelet = radix <= max_lane_radix ? unrolled.at(radix) : nullptr;
    if (stage.codelet == nullptr) {
      stage.codelet = codelets.by_lane->looped;
      stage.roots = odd_roots<T>(radix);
    }
    stage.pass = {.radix = radix, .butterflies = level == 0 ? n / radix : m};
    if (twiddled) stage.twiddles = lane_twiddles<T>(stage.pass.butterflies, m, radix, scales ? scale : 1);
  }

  // The first pass has a butterfly for every block, and takes its samples from the input.
  Stage& first = stages_.front();
  const std::size_t radix = first.pass.radix;
  const std::vector<std::ptrdiff_t> outputs(first.offsets.begin() + offset_of(radix, 1), first.offsets.end());
  first.offsets.clear();
  for (std::size_t block = 0; block < n / radix; ++block) {
    std::ptrdiff_t start = 0;
    for (std::size_t level = 1, digits = block; level < stages_.size();
         digits /= stages_[level++].pass.radix) {
      start += offset_of(digits % stages_[level].pass.radix, stages_[level].block);
    }
    for (std::size_t r = 0; r < radix; ++r)
      first.offsets.push_back(offset_of(slot(order[block * radix + r], n, inverse), in_pitch));
    for (const std::ptrdiff_t output : outputs) first.offsets.push_back(start + output);
  }
  for (Stage& stage : stages_) {
    // A lone butterfly fetches ahead along its rows.
    const std::size_t used = stage.offsets.size();
    for (std::size_t i = 0; i < 2 * round_up(rows_ahead, stage.pass.radix); ++i) {
      stage.offsets.push_back(
          stages_.size() == 1 ? stage.offsets[i % used] + offset_of(cost::lines_ahead, line_length<T>) : 0);
    }
    stage.pass.offsets = stage.offsets.data();
    stage.pass.twiddles = stage.twiddles.data();
    stage.pass.roots = stage.roots.data();
  }
}

template <class T>
void LaneFft<T>::join(std::size_t level, T* rows, Lookahead* ahead) const {
  const Stage& outer = stages_[level];
  const Stage& inner = stages_[level - 1];
  const Pitch pitch{0, outer.block};
  if (level == 2)
    return inner.codelet(inner.pass, {rows, pitch, rows, pitch, outer.pass.radix, false, false, ahead});
  for (std::size_t r = 0; r < outer.pass.radix; ++r, rows += outer.block) {
    join(level - 1, rows, ahead);
    inner.codelet(inner.pass, {rows, {}, rows, {}, 1, false, false, ahead});
  }
}

template LaneRecipe lane_recipe(const Codelets<float>&, std::size_t, bool, const OuterRows&);
template LaneRecipe lane_recipe(const Codelets<double>&, std::size_t, bool, const OuterRows&);
template class LaneFft<float>;
template class LaneFft<double>;

}  // namespace twiddle::simd
