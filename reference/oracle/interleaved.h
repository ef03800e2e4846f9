// Between the oracle's complex values and the flat arrays of a problem, which are real or interleaved.
#pragma once

#include <span>
#include <vector>

#include "reference/oracle/dft.h"

namespace twiddle::reference {

inline std::vector<Wide> wide_values(std::span<const long double> scalars, bool complex) {
  std::vector<Wide> values(complex ? scalars.size() / 2 : scalars.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = complex ? Wide{scalars[2 * k], scalars[2 * k + 1]} : Wide{scalars[k], 0};
  }
  return values;
}

inline std::vector<long double> flat_scalars(const std::vector<Wide>& values, bool complex) {
  std::vector<long double> scalars(complex ? 2 * values.size() : values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    scalars[complex ? 2 * k : k] = values[k].re;
    if (complex) scalars[2 * k + 1] = values[k].im;
  }
  return scalars;
}

}  // namespace twiddle::reference
