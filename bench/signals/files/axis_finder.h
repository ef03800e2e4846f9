// Which columns of a sheet are times or indices, and so no channels.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "bench/signals/files/sample_axis.h"
#include "bench/signals/files/sheet.h"

namespace twiddle::bench {

struct FoundAxis {
  std::size_t column = 0;
  SampleAxis axis;  ///< With at least two values, and no step yet.
  bool unit_assumed = false;
};

struct FoundAxes {
  std::optional<FoundAxis> main;     ///< The one that gives the rate.
  std::vector<std::size_t> columns;  ///< Of all axes.
  bool first_column_rises = false;   ///< Although nothing says that it is an axis.
};

/// `choice` is the value of --time. `stated_rate` is that of the metadata, or 0.
FoundAxes find_axes(const Sheet& sheet, const std::string& choice, double stated_rate);

}  // namespace twiddle::bench
