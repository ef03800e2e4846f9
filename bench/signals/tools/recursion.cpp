#include "bench/signals/tools/recursion.h"

#include <cmath>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"

namespace twiddle::bench {

Recursion::Recursion(const Signal& taps) : complex_(taps.complex) {
  constexpr std::size_t most_taps = 1 << 16;
  if (taps.channels.size() != 1) {
    reject("the denominator has {} columns; --denominator-column picks one", taps.channels.size());
  }
  if (taps.frames() > most_taps)
    reject("the denominator has {} taps, above the limit of {}", taps.frames(), most_taps);
  const std::vector<double>& values = taps.channels.front();
  for (std::size_t i = 0; i < values.size(); i += taps.width())
    taps_.emplace_back(values[i], complex_ ? values[i + 1] : 0);
  if (taps_.front() == 0.0) reject("the first tap of the denominator is 0");
}

// Schur and Cohn's test: each reflection coefficient must be smaller than 1.
bool Recursion::is_stable() const {
  std::vector<std::complex<long double>> a(taps_.begin(), taps_.end());
  while (a.size() > 1) {
    const std::complex<long double> reflection = a.back() / std::conj(a.front());
    if (!(std::abs(reflection) < 1)) return false;
    if (a.back() != 0.0L) {
      const auto before = a;
      for (std::size_t i = 0; i < a.size(); ++i) a[i] -= reflection * std::conj(before[a.size() - 1 - i]);
    }
    a.pop_back();
  }
  return true;
}

void Recursion::filter(Signal& block) {
  if (complex_) make_complex(block);
  const std::size_t width = block.width();
  const std::size_t kept = (taps_.size() - 1) * width;
  recent_.resize(block.channels.size(), std::vector<double>(kept));
  for (std::size_t c = 0; c < block.channels.size(); ++c) {
    std::vector<double>& y = recent_[c];
    y.insert(y.end(), block.channels[c].begin(), block.channels[c].end());
    for (std::size_t i = kept; i < y.size(); i += width) {
      if (block.complex) {
        std::complex<double> sum(y[i], y[i + 1]);
        for (std::size_t k = 1; k < taps_.size(); ++k)
          sum -= taps_[k] * std::complex(y[i - 2 * k], y[i - 2 * k + 1]);
        sum /= taps_[0];
        y[i] = sum.real();
        y[i + 1] = sum.imag();
      } else {
        for (std::size_t k = 1; k < taps_.size(); ++k) y[i] -= taps_[k].real() * y[i - k];
        y[i] /= taps_[0].real();
      }
      if (!std::isfinite(y[i])) reject("the output grows without bound: the recursive filter is not stable");
    }
    block.channels[c].assign(y.data() + kept, y.data() + y.size());
    y.erase(y.begin(), y.end() - static_cast<std::ptrdiff_t>(kept));
  }
}

}  // namespace twiddle::bench
