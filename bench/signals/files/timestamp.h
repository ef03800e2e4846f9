// Dates and times of day, as loggers write them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twiddle::bench {

/// A date, a time of day or both: "2030-01-31T10:00:00.5Z", "31.01.2030", "1/31/30 1:00 PM", "10:00:00,5".
bool is_timestamp(std::string_view cell);

/// The midnight from which a series of timestamps is counted.
struct StampOrigin {
  std::optional<std::int64_t> day;  ///< Since 1970. None for times of day alone.
  bool utc = false;                 ///< The stamps name their zone.
};

struct StampSeries {
  StampOrigin origin;
  std::vector<double> seconds;  ///< One for each stamp, or for each before the first that cannot be read.
};

/// Days and months stand in the order that makes the longest step shortest. Times of day may pass midnight.
StampSeries read_timestamps(const std::vector<std::string>& cells);

/// ISO 8601, with a space before the time.
std::string format_timestamp(const StampOrigin& origin, double seconds, int decimals);

}  // namespace twiddle::bench
