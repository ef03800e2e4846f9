// Arrays, as .npy files, MATLAB's variables and lists in source code hold them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "bench/signals/files/metadata.h"
#include "bench/signals/files/signal.h"

namespace twiddle::bench {

struct NumberArray {
  std::string name;
  std::vector<std::size_t> shape;
  bool complex = false;
  std::vector<double> values;  ///< Row-major, with complex values interleaved. Not checked to be finite.

  std::size_t width() const { return complex ? 2 : 1; }
  std::size_t size() const { return values.size() / width(); }
};

/// Puts values that stand in column-major order into row-major order.
void reorder_from_column_major(NumberArray& array);

/// Single numbers are settings. Other arrays are channels side by side if their lengths agree; if not,
/// options.part or options.column must name one.
Signal signal_of_arrays(std::vector<NumberArray> arrays, const ReadOptions& options, Metadata metadata = {});

}  // namespace twiddle::bench
