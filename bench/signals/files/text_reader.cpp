#include "bench/signals/files/text_reader.h"

#include <cmath>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/columns.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/text_cell.h"
#include "bench/signals/files/text_delimiter.h"
#include "bench/signals/files/text_table.h"
#include "bench/support/ascii.h"
#include "bench/support/text_encoding.h"

namespace twiddle::bench {
namespace {

struct PlacedCell {
  std::string_view text;
  std::size_t line = 0;
  std::size_t index = 0;
};

[[noreturn]] void reject_cell(const PlacedCell& cell, const std::string& cause) {
  reject("line {}, column {}: {}", cell.line, cell.index + 1, cause);
}

// Reads numbers, and holds the file to one decimal mark.
class NumberReader {
 public:
  NumberReader(DecimalMark given, char delimiter) : given_(given), delimiter_(delimiter) {}

  CellNumber read(const PlacedCell& cell, bool others_can_be_chosen) {
    if (cell.text.empty()) reject_cell(cell, "the cell is empty");
    const bool comma = given_ == DecimalMark::detect ? has(cell.text, ',') : given_ == DecimalMark::comma;
    const std::optional<CellNumber> number = parse_cell(cell.text, comma ? ',' : '.');
    if (!number)
      reject_cell(cell, in_quotes(cell.text) + " is not a number" + advice(cell.text, others_can_be_chosen));
    if (!std::isfinite(number->re) || !std::isfinite(number->im)) {
      reject_cell(cell, in_quotes(cell.text) + " is not a finite number");
    }
    if (given_ == DecimalMark::detect) note_mark(cell, comma ? ',' : '.');
    return *number;
  }

  /// "1,234" may be a thousand and more, unless another cell or the delimiter shows what its mark means.
  void require_certain_mark() const {
    if (mark_ == 0 || !all_grouped_) return;
    const bool doubtful = mark_ == ',' ? delimiter_ != ';' : delimiter_ == ';' && seen_unmarked_;
    if (!doubtful) return;
    reject_cell(first_marked_,
                fmt::format("{} is ambiguous: give --decimal {} if that is its decimal mark, or "
                            "save the file without thousands separators",
                            in_quotes(first_marked_.text), mark_ == ',' ? "comma" : "point"));
  }

 private:
  std::string advice(std::string_view text, bool others_can_be_chosen) const {
    if (has(text, ',') && has(text, '.')) return "; thousands separators are not read";
    if (text.starts_with('(')) return "; write a negative one with a minus sign, and a complex one as 1+2j";
    if (has(text, given_ == DecimalMark::comma ? '.' : ',') && given_ != DecimalMark::detect) {
      return " with the decimal mark that --decimal gives";
    }
    return others_can_be_chosen ? "; --column picks one column and leaves the rest unread" : "";
  }

  void note_mark(const PlacedCell& cell, char mark) {
    if (!has(cell.text, mark)) {
      seen_unmarked_ = true;
      return;
    }
    if (mark_ == 0) {
      mark_ = mark;
      first_marked_ = cell;
    }
    if (mark != mark_) {
      reject_cell(cell, fmt::format("{} has another decimal mark than {} on line {}", in_quotes(cell.text),
                                    in_quotes(first_marked_.text), first_marked_.line));
    }
    all_grouped_ = all_grouped_ && is_grouped_in_thousands(cell.text, mark);
  }

  DecimalMark given_;
  char delimiter_;
  char mark_ = 0;
  PlacedCell first_marked_;
  bool all_grouped_ = true;
  bool seen_unmarked_ = false;
};

void append_sample(Signal& signal, std::size_t channel, const CellNumber& number) {
  if (number.complex && !signal.complex) make_complex(signal);
  signal.channels[channel].push_back(number.re);
  if (signal.complex) signal.channels[channel].push_back(number.im);
}

// The cells of a row, up to the table's width.
Cells row_cells(const TextTable& table, const TextLine& row) {
  Cells cells = split_cells(row.text, table.delimiter);
  if (cells.size() < table.width) {
    const auto widest = std::find_if(table.rows.begin(), table.rows.end(), [&](const TextLine& other) {
      return split_cells(other.text, table.delimiter).size() >= table.width;
    });
    reject("line {}: the row has {} of the {} cells that line {} has", row.number, cells.size(), table.width,
           widest->number);
  }
  cells.resize(table.width);
  // NumPy prints 1-2j as "1. -2.j".
  for (std::size_t i = 1; table.delimiter == blank_delimiter && i < cells.size(); ++i) {
    if (cells[i].empty() || !has("+-", cells[i].front()) || !has("ij", cells[i].back())) continue;
    const auto before = parse_cell(cells[i - 1], '.');
    if (before && !before->complex && parse_cell(std::string(cells[i - 1]).append(cells[i]), '.')) {
      reject_cell(
          {cells[i], row.number, i},
          in_quotes(cells[i]) + " is ambiguous: join it to its real part, or separate the cells with commas");
    }
  }
  return cells;
}

void read_long_row(const TextTable& table, NumberReader& numbers, Signal& signal) {
  const TextLine& row = table.rows.front();
  const Cells cells = row_cells(table, row);
  for (std::size_t i = 0; i < cells.size(); ++i)
    append_sample(signal, 0, numbers.read({cells[i], row.number, i}, false));
}

void read_columns(const TextTable& table, const std::vector<std::size_t>& chosen, NumberReader& numbers,
                  Signal& signal) {
  for (const TextLine& row : table.rows) {
    const Cells cells = row_cells(table, row);
    const auto read = [&](std::size_t i) {
      return numbers.read({cells[i], row.number, i}, chosen.size() > 1);
    };
    for (std::size_t c = 0; c < chosen.size(); ++c) {
      const TextColumn& column = table.columns[chosen[c]];
      CellNumber number = read(column.cell);
      if (column.imaginary_cell) {
        const CellNumber imaginary = read(*column.imaginary_cell);
        if (number.complex || imaginary.complex) {
          reject("line {}: the header promises real and imaginary parts, but a cell is complex", row.number);
        }
        number = {number.re, imaginary.re, true};
      }
      append_sample(signal, c, number);
    }
  }
}

}  // namespace

Signal parse_text(std::string bytes, const ReadOptions& options) {
  const std::string text = decode_text(std::move(bytes));
  TextLines lines = split_text_lines(text);
  if (lines.rows.empty()) reject("it holds no samples");

  Signal signal;
  const char delimiter = detect_delimiter(lines, options.decimal, signal.warnings);
  const TextTable table = find_table(std::move(lines), delimiter, signal.warnings);
  const auto chosen =
      chosen_columns(options.column, table.one_long_row ? 1 : table.columns.size(), table.names);
  signal.channels.resize(chosen.size());
  for (std::size_t c = 0; c < chosen.size() && table.has_header_row && !table.one_long_row; ++c)
    signal.names.push_back(table.names[chosen[c]]);

  NumberReader numbers(options.decimal, delimiter);
  if (table.one_long_row) {
    read_long_row(table, numbers, signal);
  } else {
    read_columns(table, chosen, numbers, signal);
  }
  numbers.require_certain_mark();
  return signal;
}

}  // namespace twiddle::bench
