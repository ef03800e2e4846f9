// How fast one core can add and copy: the bound that no kernel beats.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace twiddle::bench {

struct CopyRate {
  std::uint64_t bytes = 0;      ///< Source plus destination.
  double bytes_per_second = 0;  ///< Read plus written.
};

struct MachineLimits {
  std::string isa;
  double f32_adds_per_second = 0;
  double f64_adds_per_second = 0;
  std::vector<CopyRate> copy;
};

/// The best of several tries, with working sets that double up to about `largest_bytes`.
MachineLimits measure_limits(std::uint64_t largest_bytes);

}  // namespace twiddle::bench
