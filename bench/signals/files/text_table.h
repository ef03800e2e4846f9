// Where the header and the data of a text file are, and what its columns are.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/signals/files/text_lines.h"

namespace twiddle::bench {

/// A channel: one cell of each row, or two under names such as "re,im" or "left_re,left_im".
struct TextColumn {
  std::size_t cell = 0;
  std::optional<std::size_t> imaginary_cell;
};

struct TextTable {
  std::vector<TextLine> rows;  ///< At least one.
  char delimiter = 0;
  bool one_long_row = false;  ///< The cells of the only row are the samples of one channel. No columns then.
  std::size_t width = 0;      ///< Cells in a row, up to the last that is used.
  std::vector<TextColumn> columns;
  std::vector<std::string> names;  ///< One for each column, or none.
  bool has_header_row = false;     ///< If not, any names come from a comment, which may be mere prose.
};

TextTable find_table(TextLines lines, char delimiter, std::vector<std::string>& warnings);

}  // namespace twiddle::bench
