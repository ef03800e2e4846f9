// How a transform of any layout falls into passes, one along each axis. A line is the values along that axis
// at one index of the other dimensions.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/core/wrappers/wrappers.h"

namespace twiddle {

/// `held` is a packed array in the scratch, of the input's shape.
enum class PassArray { in, held, out };

enum class PassMethod {
  batch,   ///< The lines are a packed batch as they lie, and one plan takes them all.
  panels,  ///< A few neighbouring lines at a time are copied to scratch, transformed and copied back.
  copy,    ///< The lines are only moved, out of the way of an output that would cover them.
};

struct AxisPass {
  PassMethod method = PassMethod::panels;
  PassArray from = PassArray::in;
  PassArray to = PassArray::out;
  Problem line;      ///< The transform of one line.
  Dimension along;   ///< With the strides of `from` and `to`, as below.
  Dimension across;  ///< The dimension whose lines lie closest together, in which panels are cut.
  Layout loops;      ///< The rest.

  std::size_t panel_width() const;
  std::size_t panels_across() const { return (across.n + panel_width() - 1) / panel_width(); }
  std::size_t loop_count() const;
  /// None for a copy; else the batch, or a whole panel and perhaps the narrower one that ends `across`.
  std::vector<Part> parts() const;
};

/// In the order in which they run.
std::vector<AxisPass> axis_passes(const Problem& problem);

}  // namespace twiddle
