// What every reader promises of a signal that it returns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "bench/signals/files/signal.h"

inline void abort_unless_well_formed(const twiddle::bench::Signal& signal) {
  if (signal.frames() == 0) std::abort();
  if (!signal.names.empty() && signal.names.size() != signal.channels.size()) std::abort();
  for (const std::vector<double>& channel : signal.channels) {
    if (channel.size() != signal.frames() * signal.width()) std::abort();
    if (!std::all_of(channel.begin(), channel.end(), [](double x) { return std::isfinite(x); })) std::abort();
  }
}
