#include "kernels/simd/recipes.h"

#include <algorithm>
#include <bit>
#include <map>

#include "kernels/core/numbers.h"

namespace twiddle::simd {
namespace {

/// The best radices for transforms that the first pass has left `block_bytes` long.
template <class T>
class RadixSearch {
 public:
  RadixSearch(const Codelets<T>& codelets, std::size_t n, std::size_t block_bytes, bool both_ways)
      : isa_(codelets.isa), block_bytes_(block_bytes) {
    for (std::size_t radix = 2; radix <= max_radix; ++radix) {
      if (both_ways ? codelets.separate[radix] != nullptr : codelets.combine[radix] != nullptr)
        usable_.push_back(radix);
    }
    for (const std::size_t prime : prime_factors(n)) {
      if (!both_ways && prime > usable_.back() && prime <= max_odd_radix) usable_.push_back(prime);
    }
  }

  /// For each point, to join that many blocks.
  double cycles(std::size_t blocks) { return blocks == 1 ? 0 : best(blocks).cycles; }

  Radices radices(std::size_t blocks) {
    Radices all;
    for (; blocks > 1; blocks /= all.front()) all.insert(all.begin(), best(blocks).last_radix);
    return all;
  }

 private:
  struct Choice {
    double cycles = impossible;
    std::size_t last_radix = 0;
  };

  double pass_cycles(std::size_t radix, std::size_t blocks) const {
    const std::size_t bytes = blocks * block_bytes_;
    return cost::later_pass(isa_, radix) - cost::held_twiddles(radix, bytes) + cost::sweep(bytes) +
           cost::crowding(radix, bytes / radix);
  }

  Choice best(std::size_t blocks) {
    if (const auto known = known_.find(blocks); known != known_.end()) return known->second;
    Choice choice;
    for (const std::size_t radix : usable_) {
      if (blocks % radix != 0) continue;
      const double total = cycles(blocks / radix) + pass_cycles(radix, blocks);
      if (total < choice.cycles - 1e-9) choice = {total, radix};
    }
    return known_[blocks] = choice;
  }

  Isa isa_;
  std::size_t block_bytes_;
  Radices usable_;
  std::map<std::size_t, Choice> known_;
};

template <class T>
std::size_t point_bytes(const Codelets<T>& codelets) {
  return 2 * codelets.lanes * sizeof(T);
}

void keep_cheaper(Recipe& best, std::size_t first, Radices radices, double cycles) {
  cycles += cost::call * static_cast<double>(radices.size() + 1);
  if (cycles < best.cycles) best = {first, std::move(radices), cycles};
}

}  // namespace

template <class T>
Recipe signal_recipe(const Codelets<T>& codelets, std::size_t n) {
  const std::size_t lanes = codelets.lanes;
  Recipe best;
  for (std::size_t first = 2; first <= max_first_radix; ++first) {
    const std::size_t columns = n / first;
    if (codelets.first_pass[first] == nullptr || n % first != 0 ||
        columns < std::max<std::size_t>(lanes / 2, 2))
      continue;
    const std::size_t block_points = divide_up(first, lanes);
    RadixSearch<T> search(codelets, n, block_points * point_bytes(codelets), false);
    if (search.cycles(columns) == impossible) continue;
    const Radices radices = search.radices(columns);

    const auto points = static_cast<double>(block_points);
    const double butterfly =
        cost::first_pass(codelets.isa, first) * static_cast<double>(first) / static_cast<double>(lanes);
    const double moving = cost::transposing(lanes) + cost::crowding(first, 2 * columns * sizeof(T));
    // Blocks are scattered, so a short one uses little of each fetch.
    const double first_pass = butterfly + points * moving + (points + 2) * cost::sweep(2 * n * sizeof(T));
    double cycles = first_pass * static_cast<double>(round_up(columns, lanes / 2)) +
                    points * search.cycles(columns) * static_cast<double>(columns);
    if (first % lanes != 0) cycles += cost::call + cost::padded_row * static_cast<double>(radices.back());
    keep_cheaper(best, first, radices, cycles * cost::slowness(codelets.isa));
  }
  return best;
}

template <class T>
Recipe packed_recipe(const Codelets<T>& codelets, std::size_t n) {
  const std::size_t side = codelets.lanes / 2;
  // A vector is half a point.
  const auto butterfly = [](std::size_t radix) {
    return cost::plain.at(radix) * static_cast<double>(radix) / 2;
  };
  Recipe best;
  for (std::size_t first = divide_up(n, max_radix); first <= max_radix; ++first) {
    const std::size_t second = n / first;
    if (n % first != 0 || codelets.packed_first[first] == nullptr || codelets.packed_last[second] == nullptr)
      continue;
    const std::size_t tiles = divide_up(first, side);
    const std::size_t shuffles = tiles * side * std::countr_zero(side);
    const double first_pass = butterfly(first) + cost::packed_twiddle * static_cast<double>(first) +
                              cost::packed_shuffle * static_cast<double>(shuffles);
    const double cycles = first_pass * static_cast<double>(divide_up(second, side)) +
                          butterfly(second) * static_cast<double>(tiles);
    keep_cheaper(best, first, {second}, cost::packed_weight * cycles);
  }
  return best;
}

template <class T>
Recipe convolution_recipe(const Codelets<T>& codelets, std::size_t length) {
  const std::size_t points = length / codelets.lanes;
  RadixSearch<T> search(codelets, 1, point_bytes(codelets), true);
  Radices radices = search.radices(points / 4);
  radices.push_back(4);
  const double innermost = cost::innermost_pass(codelets.lanes);
  const double outermost = cost::outermost_pass + cost::sweep(points * point_bytes(codelets));
  // A spectrum as large as the data passes through the cache with it.
  const double each = innermost + 2 * (search.cycles(points / 4) + outermost) +
                      cost::sweep(2 * points * point_bytes(codelets));
  const double calls = 2 * cost::call * static_cast<double>(radices.size());
  return {codelets.lanes, radices, each * static_cast<double>(points) * cost::slowness(codelets.isa) + calls};
}

std::vector<std::size_t> convolution_lengths(std::size_t lanes, std::size_t least, std::size_t most) {
  std::vector<std::size_t> lengths;
  std::size_t beyond = 0;
  for (const std::size_t odd : {1, 3, 5, 7, 9, 15, 25}) {
    std::size_t length = odd * lanes * std::max<std::size_t>(lanes, 4);
    for (; length <= std::max(least - 1, most); length *= 2) {
      if (length >= least) lengths.push_back(length);
    }
    beyond = beyond == 0 ? length : std::min(beyond, length);
  }
  if (lengths.empty()) lengths.push_back(beyond);
  return lengths;
}

template Recipe signal_recipe(const Codelets<float>&, std::size_t);
template Recipe signal_recipe(const Codelets<double>&, std::size_t);
template Recipe packed_recipe(const Codelets<float>&, std::size_t);
template Recipe packed_recipe(const Codelets<double>&, std::size_t);
template Recipe convolution_recipe(const Codelets<float>&, std::size_t);
template Recipe convolution_recipe(const Codelets<double>&, std::size_t);

}  // namespace twiddle::simd
