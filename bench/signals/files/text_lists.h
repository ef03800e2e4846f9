// Lists of numbers in source code: in brackets or braces, or between "=" and ";".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/signals/files/array.h"

namespace twiddle::bench {

struct TextLists {
  std::vector<NumberArray> lists;  ///< A list of lists, or one with semicolons, is a matrix.
  Metadata metadata;
};

/// Nothing if the text has no list, or has rows of numbers outside its lists, which are then mere settings.
std::optional<TextLists> find_lists(const std::string& text, DecimalMark decimal);

}  // namespace twiddle::bench
