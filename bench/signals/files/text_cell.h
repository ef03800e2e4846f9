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

/// A spreadsheet's "#N/A" or "#DIV/0!" at the start of the text, which is no comment.
bool starts_with_error_value(std::string_view text);

/// Whether the cell stands for a sample, good or not, and so is no name: "1,5", "nan", "NA", "#N/A".
bool is_value_cell(std::string_view cell);

/// "1.O", "-3 dB" or "2024-01-31".
bool starts_like_number(std::string_view cell);

/// "1,234" or "-12,345,678", with the given separator.
bool is_grouped_in_thousands(std::string_view cell, char separator);

}  // namespace twiddle::bench
