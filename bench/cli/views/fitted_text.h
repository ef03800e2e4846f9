// Tables and sentences that keep to the width of the terminal, or to $COLUMNS. Elsewhere lines may be long.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "bench/support/table.h"

namespace twiddle::bench {

/// The text made printable and broken between words, with a line end. Later lines are indented further.
std::string wrapped(const std::string& text, std::size_t indent = 0, Style style = Style::plain);

/// Breaks the lines of a help text that are too long, each under its last column. Examples stay whole.
std::string fitted_help(const std::string& help);

/// Narrows in steps until it fits. Step 1 shortens headings and wraps a column of words.
class FittedTable {
 public:
  struct Column {
    std::string heading;
    Align align = Align::left;
    std::string short_heading;
    int dropped_at = 0;  ///< The step, from 2, that leaves the column out. 0 for never.
    bool wraps = false;  ///< For the last column only.
  };

  explicit FittedTable(std::vector<Column> columns) : columns_(std::move(columns)) {}

  /// The last cell of a row that has fewer cells than there are columns runs on over the rest.
  void add(std::vector<std::string> cells, Style style = Style::plain);
  bool is_empty() const { return rows_.empty(); }
  std::string render(std::size_t indent = 0) const;

 private:
  struct Row {
    std::vector<std::string> cells;
    Style style;
  };

  /// One for the headings and one for each row. Words that wrap are not among them.
  std::vector<std::string> lines_at(int step, std::size_t indent) const;
  bool ends_in_words(const Row& row) const {
    return row.cells.size() < columns_.size() || columns_.back().wraps;
  }

  std::vector<Column> columns_;
  std::vector<Row> rows_;
};

}  // namespace twiddle::bench
