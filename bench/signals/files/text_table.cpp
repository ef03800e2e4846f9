#include "bench/signals/files/text_table.h"

#include "bench/signals/files/errors.h"
#include "bench/signals/files/text_cell.h"
#include "bench/signals/files/text_delimiter.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

// Spreadsheets pad rows with delimiters, to the width of the widest.
Cells unpadded_cells(std::string_view line, char delimiter) {
  Cells cells = split_cells(line, delimiter);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string_view first_filled(const Cells& cells) {
  const auto filled =
      std::find_if(cells.begin(), cells.end(), [](std::string_view cell) { return !cell.empty(); });
  return filled == cells.end() ? std::string_view() : *filled;
}

bool has_value_cell(const Cells& cells) { return std::any_of(cells.begin(), cells.end(), is_value_cell); }

// The first row that begins with a value, or, if all begin with a label, the first that has one. Empty cells
// just before it belong to the data.
std::size_t first_data_row(const std::vector<TextLine>& rows, char delimiter) {
  std::size_t labelled = rows.size();
  std::size_t after_words = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Cells cells = split_cells(rows[i].text, delimiter);
    const std::string_view first = first_filled(cells);
    if (is_value_cell(first)) return after_words;
    if (!first.empty()) after_words = i + 1;
    if (i < labelled && has_value_cell(cells)) labelled = i;
  }
  if (labelled < rows.size()) return labelled;
  const TextLine& last = rows.back();
  reject("line {}: {} is not a number, and no row of numbers follows", last.number, in_quotes(last.text));
}

// Skipping a damaged row of data as if it were a title would be a silent misread.
void require_words(const TextLine& line, bool is_last, const TextTable& table) {
  const Cells cells = unpadded_cells(line.text, table.delimiter);
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const bool wordy = std::count_if(line.text.begin(), line.text.end(), is_letter) > 3;
  const bool begins_like_data = starts_like_number(first_filled(cells)) && (is_last || !wordy);
  if (begins_like_data || (is_last && cells.size() == table.width && has_value_cell(cells))) {
    reject("line {}: {} is not a row of numbers; if it is a title or a header, begin it with #", line.number,
           in_quotes(line.text));
  }
}

// In a single column, a first sample that has been spoilt by a word looks like a header.
void warn_if_doubtful_header(const std::vector<TextLine>& preamble, std::vector<std::string>& warnings) {
  const TextLine& last = preamble.back();
  if (preamble.size() == 1 && !has_value_cell(split_cells(last.text, blank_delimiter))) return;
  warnings.push_back(fmt::format("line {}, {}, is taken as a header", last.number, in_quotes(last.text)));
}

// The X of "X_re" or "X real", for part "re" or "real".
std::optional<std::string_view> stem_of_part(std::string_view name, std::string_view part) {
  if (!lower_case(name).ends_with(part)) return std::nullopt;
  name.remove_suffix(part.size());
  if (!name.empty() && !has("_ .-", name.back())) return std::nullopt;
  return strip(name, "_ .-");
}

std::optional<std::string_view> complex_stem(std::string_view real_name, std::string_view imaginary_name) {
  for (const char* real : {"re", "real"}) {
    for (const char* imaginary : {"im", "imag", "imaginary"}) {
      const auto stem = stem_of_part(real_name, real);
      if (stem && stem == stem_of_part(imaginary_name, imaginary)) return stem;
    }
  }
  return std::nullopt;
}

std::string unescaped_name(std::string_view cell) {
  std::string name;
  for (std::size_t i = 0; i < cell.size(); i += cell.substr(i).starts_with("\"\"") ? 2 : 1) name += cell[i];
  return name;
}

std::vector<bool> cells_in_use(const std::vector<TextLine>& rows, char delimiter) {
  std::vector<bool> used;
  for (const TextLine& row : rows) {
    const Cells cells = unpadded_cells(row.text, delimiter);
    used.resize(std::max(used.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) used[i] = used[i] || !cells[i].empty();
  }
  return used;
}

// A column with neither a name nor a value is only a margin.
void add_columns(TextTable& table, const std::vector<bool>& used, const Cells& header) {
  for (std::size_t i = 0; i < table.width; ++i) {
    std::string_view name = header.empty() ? "" : header[i];
    if (name.empty() && !used[i]) continue;
    TextColumn column{i};
    if (i + 1 < header.size()) {
      const auto in_order = complex_stem(header[i], header[i + 1]);
      if (const auto stem = in_order ? in_order : complex_stem(header[i + 1], header[i])) {
        column = in_order ? TextColumn{i, i + 1} : TextColumn{i + 1, i};
        name = *stem;
        ++i;
      }
    }
    table.columns.push_back(column);
    if (!header.empty()) table.names.push_back(unescaped_name(name));
  }
}

// The row above the data names the columns if it has a cell for each. One name may contain spaces.
Cells header_cells(std::string_view line, char delimiter, std::size_t width) {
  Cells cells = unpadded_cells(line, delimiter);
  if (delimiter == blank_delimiter && cells.size() != width) {
    cells = unpadded_cells(line, width == 1 || has(line, '\t') ? '\t' : ',');
  }
  return cells.size() == width ? cells : Cells();
}

// A column that has a name counts even if all its cells are empty.
std::size_t named_width(const TextLine& header, const TextTable& table, std::size_t used_width) {
  const std::size_t named = unpadded_cells(header.text, table.delimiter).size();
  if (named <= used_width) return used_width;
  const TextLine& first = table.rows.front();
  const std::size_t present = split_cells(first.text, table.delimiter).size();
  if (named <= present) return named;
  if (table.delimiter == blank_delimiter || used_width == 1) return used_width;  // A title.
  reject("line {}: the row has {} cells, but the header on line {} has {}", first.number, present,
         header.number, named);
}

}  // namespace

TextTable find_table(TextLines lines, char delimiter, std::vector<std::string>& warnings) {
  const auto first = lines.rows.begin() + static_cast<std::ptrdiff_t>(first_data_row(lines.rows, delimiter));
  const std::vector<TextLine> preamble(lines.rows.begin(), first);
  lines.rows.erase(lines.rows.begin(), first);
  TextTable table{.rows = std::move(lines.rows), .delimiter = delimiter};
  std::vector<bool> used = cells_in_use(table.rows, delimiter);
  table.width = used.size();

  std::string_view above = comment_before(lines, table.rows.front().number);
  if (!preamble.empty()) {
    for (const TextLine& line : preamble) require_words(line, &line == &preamble.back(), table);
    table.width = named_width(preamble.back(), table, used.size());
    used.resize(table.width);
    if (table.width == 1) warn_if_doubtful_header(preamble, warnings);
    above = preamble.back().text;
  }
  const Cells header = header_cells(above, delimiter, table.width);
  table.has_header_row = !preamble.empty() && !header.empty();

  // Prose can have as many words as a short row has numbers.
  const bool surely_names = (table.has_header_row && delimiter != blank_delimiter) ||
                            (header.size() > 1 && complex_stem(header[0], header[1]));
  table.one_long_row = table.rows.size() == 1 && table.width > 1 && !surely_names;
  if (!table.one_long_row) add_columns(table, used, header);
  return table;
}

}  // namespace twiddle::bench
