// JSON as results files hold it. Slow to compile: keep it out of other headers.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

namespace twiddle::bench {

using ResultsJson = nlohmann::ordered_json;

inline constexpr int results_format = 1;

/// On one line. Plugins and file names may hold invalid UTF-8, which is replaced.
inline std::string compact_json(const ResultsJson& value) {
  return value.dump(-1, ' ', false, ResultsJson::error_handler_t::replace);
}

/// No measurement has more than five good digits, and the rest would double the size of a file.
inline ResultsJson short_number(double value) {
  if (value == std::round(value) && std::abs(value) < 0x1p53) return static_cast<std::int64_t>(value);
  return std::strtod(fmt::format("{:.5g}", value).c_str(), nullptr);
}

// Each sets a field unless the value is absent, empty, false or not finite.

inline void put_field(ResultsJson& object, const char* key, const std::string& value) {
  if (!value.empty()) object[key] = value;
}
inline void put_field(ResultsJson& object, const char* key, const std::optional<double>& value) {
  if (value && std::isfinite(*value)) object[key] = short_number(*value);
}
inline void put_field(ResultsJson& object, const char* key, const std::optional<std::uint64_t>& value) {
  if (value) object[key] = *value;
}
inline void put_field(ResultsJson& object, const char* key, bool value) {
  if (value) object[key] = true;
}

}  // namespace twiddle::bench
