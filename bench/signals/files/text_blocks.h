// Where the tables of a text file are: regular blocks of rows that hold numbers.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "bench/signals/files/text_lines.h"

namespace twiddle::bench {

enum class CellKind : char {
  empty,
  number,
  missing,   ///< "NA", "#N/A".
  doubtful,  ///< Meant as a number: "1.O", "3 V".
  timestamp,
  word,
};

CellKind kind_of_cell(std::string_view cell);

/// What one column holds, in the rows of a table.
struct ColumnTally {
  std::size_t values = 0;  ///< Numbers, good or not.
  std::size_t timestamps = 0;
  std::size_t words = 0;
  bool regular = false;  ///< It has values throughout the file's longest run of like rows.

  bool used() const { return values + timestamps + words != 0; }
};

struct TextBlock {
  std::vector<TextLine> above;       ///< The rows before it, but for those of other tables.
  std::vector<TextLine> rows;        ///< At least one.
  std::vector<TextLine> below;       ///< The rows after it, up to any next table.
  std::vector<ColumnTally> tallies;  ///< Up to the last column that is used.
  std::vector<std::string> remarks;
};

/// The one table among the rows, or that of the number `part`. Words that divide the numbers are a usage
/// error without one, so that a damaged row never costs the rows beyond it.
TextBlock find_block(const std::vector<TextLine>& rows, char delimiter, const std::string& part);

}  // namespace twiddle::bench
