// The times or indices that stand beside the channels of a table.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "bench/signals/files/timestamp.h"

namespace twiddle::bench {

struct SampleAxis {
  std::string name;
  double seconds = 0;  ///< In one of its units, or 0 for an index.
  double start = 0;
  double step = 1;
  std::vector<double> values;         ///< As they were read. Empty if `start` and `step` give them.
  std::optional<StampOrigin> origin;  ///< Of timestamps, whose values are seconds since then.
  std::vector<std::string> stamps;    ///< As they were read, or none.

  double at(std::size_t frame) const {
    return frame < values.size() ? values[frame] : start + static_cast<double>(frame) * step;
  }

  /// From the same start, for any number of frames, which are `stretch` times as far apart in time.
  SampleAxis rebuilt(double stretch = 1) const {
    return {.name = name,
            .seconds = seconds,
            .start = start,
            .step = seconds == 0 ? step : step * stretch,
            .origin = origin};
  }
};

}  // namespace twiddle::bench
