// The denominator of a recursive filter: a[0] y[n] = x[n] - a[1] y[n-1] - ... - a[m] y[n-m].
#pragma once

#include <complex>
#include <vector>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

class Recursion {
 public:
  /// It is a usage error unless the taps are one channel whose first value is not 0.
  explicit Recursion(const Signal& taps);

  /// Whether all poles lie inside the unit circle.
  bool is_stable() const;

  /// Replaces the next block of a stream by its output. The stream begins at rest.
  void filter(Signal& block);

 private:
  using Values = std::vector<std::complex<double>>;

  Values taps_;
  bool complex_;
  std::vector<std::vector<double>> recent_;  ///< The last outputs of each channel, oldest first.
};

}  // namespace twiddle::bench
