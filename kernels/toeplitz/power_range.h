#pragma once

namespace twiddle {

/// The least and the greatest squared magnitude in a spectrum.
struct PowerRange {
  double least;
  double greatest;
};

}  // namespace twiddle
