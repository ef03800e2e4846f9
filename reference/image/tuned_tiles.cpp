#include "reference/image/tuned_tiles.h"

#include <algorithm>
#include <bit>

#include "kernels/core/textbook.h"
#include "reference/conv/tuned_blocks.h"
#include "reference/image/paired_tiles.h"

namespace twiddle::reference {
namespace {

struct TileTrial {
  TileLayout layout;
  bool paired;
};

/// The cheapest shape of each of the few areas that the cost model cannot rule out. Never empty.
std::vector<TileTrial> tile_trials(const Problem& problem) {
  constexpr std::size_t most_areas = 4;
  const auto size_class = [](const TileLayout& layout) {
    return std::bit_width(static_cast<std::size_t>(layout.area() - 1));
  };
  std::vector<TileLayout> layouts = tile_layouts(problem);
  // A library's own overhead rules out tiles as small as few taps would suggest.
  std::erase_if(layouts, [](const TileLayout& layout) { return layout.tiles() > 1 && layout.area() < 1024; });
  const double least = tiles_cost(problem, layouts.front());
  std::vector<TileLayout> chosen;
  for (const TileLayout& layout : layouts) {
    // Small transforms are quick to plan, and their speed depends most on the library.
    if (tiles_cost(problem, layout) > (layout.area() <= 1 << 16 ? 1.6 : 1.2) * least) continue;
    const auto is_alike = [&](const TileLayout& other) { return size_class(other) == size_class(layout); };
    if (chosen.size() < most_areas && std::none_of(chosen.begin(), chosen.end(), is_alike))
      chosen.push_back(layout);
  }
  std::vector<TileTrial> trials;
  for (const TileLayout& layout : chosen) {
    trials.push_back({layout, false});
    if (!problem.complex) trials.push_back({layout, true});
  }
  return trials;
}

}  // namespace

template <class T>
Candidates<T> tile_candidates(std::string_view name, const Library& library, const Problem& problem,
                              const PlanOptions<T>& options, const PartPlanner<T>& transforms) {
  const SpectrumProduct<T> product = quickest_product<T>(library);
  Candidates<T> candidates;
  for (const TileTrial& trial : tile_trials(problem)) {
    candidates.emplace_back([=, &transforms, layout = trial.layout, paired = trial.paired] {
      CyclicImage<T> cyclic(layout, problem.complex || paired, transforms, product);
      if (paired) return plan_stages<PairedTiles<T>>(problem, options, name, layout, std::move(cyclic));
      return plan_saved_tiles(name, problem, options, layout, std::move(cyclic));
    });
  }
  return candidates;
}

template Candidates<float> tile_candidates(std::string_view, const Library&, const Problem&,
                                           const PlanOptions<float>&, const PartPlanner<float>&);
template Candidates<double> tile_candidates(std::string_view, const Library&, const Problem&,
                                            const PlanOptions<double>&, const PartPlanner<double>&);

Kernel with_tile_trials(Kernel kernel, const std::function<double(double)>& transform_planning_seconds) {
  kernel.kinds = {Kind::conv};
  kernel.subject = Subject::image;
  kernel.work = [](const Problem& p) { return tiles_cost(p, tile_layouts(p).front()); };
  kernel.planning_seconds = [transform_planning_seconds](const Problem& p) {
    constexpr double seconds_per_operation = 2e-10;
    double seconds = 0;
    for (const TileTrial& trial : tile_trials(p)) {
      seconds += 2 * transform_planning_seconds(static_cast<double>(trial.layout.area())) +
                 trial_rounds * seconds_per_operation * tiles_cost(p, trial.layout);
    }
    return seconds;
  };
  kernel.memory_bytes = [](const Problem& p) {
    double bytes =
        scalar_bytes(p) * static_cast<double>(input_length(p) + output_length(p) + operand_length(p));
    for (const TileTrial& trial : tile_trials(p)) bytes += tiles_bytes(p, trial.layout);
    return bytes;
  };
  return kernel;
}

}  // namespace twiddle::reference
