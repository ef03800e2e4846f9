// How a cost grows with size. A law is named only where the data rule out the others.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "bench/analysis/series.h"

namespace twiddle::bench {

/// cost = constant * model(n) + a fixed cost of each call.
struct Law {
  std::string model;  ///< "n", "n log2 n", "n log2^2 n", "n^2" or "n^3".
  double constant = 0;
  double misfit = 1;  ///< The typical factor between the law and the data.
  double last = 0;    ///< The largest size that follows it.
};

/// From some size on, the cost stays well above the law, and the working set exceeds a cache.
struct Departure {
  double size = 0;
  std::string cache;
  double least = 0;  ///< Cost over law, from there on.
  double most = 0;
};

struct Fit {
  double first = 0;
  double last = 0;
  double slope = 0;   ///< On log-log axes, over all the sizes.
  double margin = 0;  ///< Half of the slope's confidence interval.
  std::optional<Law> law;
  std::optional<Departure> departure;
};

enum class Cost { time, operations };

struct Growth {
  std::string kernel;
  std::string sizes;  ///< Their class, or the part's name.
  std::string variable;
  Fit fit;
};

/// A fit for each kernel in each class of size, or where sizes have no classes, in each part: least squares
/// on logarithms, so that every size weighs alike. It needs three sizes over two octaves. While another
/// length is held fixed, the cost is a sum of unlike terms, so there is a slope and no law. Along a stream's
/// block length the cost falls and rises again, so there is not even a slope.
std::vector<Growth> growths_of(const Series& series, Cost cost);

}  // namespace twiddle::bench
