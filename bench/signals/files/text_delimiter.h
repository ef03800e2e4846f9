// Which character separates the cells of a text file.
#pragma once

#include <string>
#include <vector>

#include "bench/signals/files/signal.h"
#include "bench/signals/files/text_lines.h"

namespace twiddle::bench {

/// Judges by the rows of numbers, so that a title does not mislead. It is a usage error if nothing tells
/// whether "1,5" is one number or two. Requires at least one row.
char detect_delimiter(const TextLines& lines, DecimalMark decimal, std::vector<std::string>& warnings);

/// The last comment before the line, or nothing. NumPy writes its headers as comments.
std::string_view comment_before(const TextLines& lines, std::size_t line_number);

}  // namespace twiddle::bench
