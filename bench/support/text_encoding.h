// From the bytes of a text file to UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace twiddle::bench {

/// Judges by the first few thousand bytes of a file.
bool looks_like_text(std::string_view head);

/// Decodes UTF-8, UTF-16 or UTF-32, and drops byte-order marks. Other bytes are taken as Windows-1252, a
/// guess that can change a column's name but never a number. Every line end becomes \n. Throws UsageError,
/// with the line, if UTF-16 or UTF-32 is cut off or invalid.
std::string decode_text(std::string bytes);

}  // namespace twiddle::bench
