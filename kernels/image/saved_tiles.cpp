#include "kernels/image/saved_tiles.h"

namespace twiddle {
namespace {

template <class T>
PlanPtr<T> plan_textbook_tile(const Problem& transform) {
  return wrap_axes<T>(transform, plan_with_best<T>);
}

}  // namespace

Kernel with_saved_tiles(Kernel kernel, TileLayout (*choose)(const Problem&)) {
  kernel.kinds = {Kind::conv};
  kernel.subject = Subject::image;
  kernel.planners = counted_planners(
      [choose, name = kernel.name]<class T>(const Problem& p, const PlanOptions<T>& options) {
        const TileLayout layout = choose(p);
        return plan_saved_tiles(name, p, options, layout,
                                CyclicImage<T>(layout, p.complex, plan_textbook_tile<T>));
      });
  kernel.work = [choose](const Problem& p) { return tiles_cost(p, choose(p)); };
  kernel.memory_bytes = [choose](const Problem& p) { return tiles_bytes(p, choose(p)); };
  return kernel;
}

}  // namespace twiddle
