// Messages about bad signal files.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>

#include "bench/support/text.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {

template <class... Values>
[[noreturn]] void reject(fmt::format_string<Values...> cause, Values&&... values) {
  throw UsageError(fmt::format(cause, std::forward<Values>(values)...));
}

/// How messages name a source.
inline std::string source_label(const std::string& source) {
  return source == "-" ? "standard input" : source;
}

}  // namespace twiddle::bench
