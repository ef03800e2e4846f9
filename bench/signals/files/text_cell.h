// What one cell of a text file holds.
#pragma once

#include <optional>
#include <string_view>

namespace twiddle::bench {

struct CellNumber {
  double re = 0;
  double im = 0;
  bool complex = false;
};

/// "1.5", "-2e-3", "1D3", "1+2j", "(1 - 2i)" or "3j", with the given decimal mark. May be infinite or NaN.
std::optional<CellNumber> parse_cell(std::string_view cell, char decimal_mark);

/// "(1.5,-2)", as C++, Fortran and Octave write a complex number.
std::optional<CellNumber> parse_number_pair(std::string_view cell);

/// A letter, or a byte of a character beyond ASCII.
constexpr bool is_word_byte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
}

/// Whether the word is one of `words`, which stand between spaces.
bool is_among(std::string_view word, std::string_view words);

/// A spreadsheet's "#N/A" or "#DIV/0!" at the start of the text, which is no comment.
bool starts_with_error_value(std::string_view text);

/// Whether the cell stands for a sample, good or not, and so is no name: "1,5", "nan", "NA", "#N/A".
bool is_value_cell(std::string_view cell);

/// "1.O", "-3 dB" or "2024-01-31".
bool starts_like_number(std::string_view cell);

/// "1,234" or "-12,345,678", with the given separator.
bool is_grouped_in_thousands(std::string_view cell, char separator);

}  // namespace twiddle::bench
