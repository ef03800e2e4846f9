#include "bench/signals/files/text_delimiter.h"

#include <algorithm>
#include <utility>

#include "bench/signals/files/errors.h"
#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

// Rows that hold nothing but numbers. If most have words too (labels, times), those that begin with a number,
// or else one row from where the data are likely to be.
std::vector<TextLine> telling_rows(const std::vector<TextLine>& rows) {
  const auto is_numeric = [](char c) {
    return is_decimal_digit(c) || has(".-,+e \t;|EDdijIJ()\"'\u00A0", c);
  };
  std::vector<TextLine> numeric;
  std::vector<TextLine> begun;
  for (const TextLine& row : rows) {
    const std::string_view text = row.text;
    if (std::all_of(text.begin(), text.end(), is_numeric) &&
        std::any_of(text.begin(), text.end(), is_decimal_digit)) {
      numeric.push_back(row);
    } else if (starts_like_number(strip(text, " \t\"["))) {
      begun.push_back(row);
    }
  }
  std::vector<TextLine>& telling = begun.size() > numeric.size() ? begun : numeric;
  const bool is_long = rows.size() >= long_table_rows;
  if (telling.empty() || 32 * telling.size() < rows.size())
    return {rows[is_long ? rows.size() * 3 / 4 : rows.size() - 1]};
  return std::move(telling);
}

// In how many rows each mark stands outside quotes.
struct MarksSeen {
  std::size_t semicolon = 0;
  std::size_t bar = 0;
  std::size_t tab = 0;
  std::size_t comma = 0;
  std::size_t loose_comma = 0;  // Not between two digits, and so no decimal mark.

  void add(std::string_view row) {
    MarksSeen here;
    bool quoted = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] == '"') quoted = !quoted;
      if (quoted) continue;
      if (row[i] == ';') here.semicolon = 1;
      if (row[i] == '|') here.bar = 1;
      if (row[i] == '\t') here.tab = 1;
      if (row[i] != ',') continue;
      here.comma = 1;
      if (i == 0 || i + 1 == row.size() || !is_decimal_digit(row[i - 1]) || !is_decimal_digit(row[i + 1])) {
        here.loose_comma = 1;
      }
    }
    *this = {semicolon + here.semicolon, bar + here.bar, tab + here.tab, comma + here.comma,
             loose_comma + here.loose_comma};
  }
};

bool could_have_decimal_comma(std::string_view cell) {
  const std::size_t comma = std::min(cell.find(','), cell.size());
  const bool grouped = is_grouped_in_thousands(cell.substr(0, comma), '.') &&
                       cell.find_first_not_of("0123456789", comma + 1) == std::string_view::npos;
  return grouped || parse_cell(cell, ',');
}

// Nobody writes the integers 05 or -0, as the two columns of "1,05" or "-0,5" would be.
bool must_have_decimal_comma(std::string_view cell) {
  if (!has(cell, ',')) return false;
  const std::string_view fraction = cell.substr(cell.find(',') + 1);
  const bool padded = fraction.size() > 1 && fraction[0] == '0' && is_decimal_digit(fraction[1]);
  return cell.starts_with("-0,") || (padded && !is_grouped_in_thousands(cell, ','));
}

bool has_two_names_above(const TextLines& lines, const TextLine& first) {
  std::string_view above = comment_before(lines, first.number);
  for (std::size_t i = 0; lines.rows[i].number < first.number; ++i) above = lines.rows[i].text;
  return split_cells(above, ',').size() == 2;
}

// Every comma stands between two digits.
char delimiter_with_tight_commas(const TextLines& lines, const std::vector<TextLine>& rows,
                                 std::vector<std::string>& warnings) {
  bool decimal_commas = false;
  for (const TextLine& row : rows) {
    const Cells cells = split_cells(row.text, blank_delimiter);
    if (cells.empty()) continue;
    if (!std::all_of(cells.begin(), cells.end(), could_have_decimal_comma)) return ',';
    decimal_commas |= cells.size() > 1 || must_have_decimal_comma(cells.front());
  }
  const bool two_names = has_two_names_above(lines, rows.front());
  if (two_names != decimal_commas) return two_names ? ',' : blank_delimiter;

  const TextLine& doubtful =
      *std::find_if(rows.begin(), rows.end(), [](const TextLine& row) { return has(row.text, ','); });
  if (lines.rows.size() == 1) {  // A signal of one sample is far less likely than one of two.
    warnings.push_back(
        fmt::format("{} is read as two numbers; --decimal comma makes it one", in_quotes(doubtful.text)));
    return ',';
  }
  reject(
      "line {}: {} is ambiguous: give --decimal comma if it is one number, or --decimal point if it is two "
      "columns",
      doubtful.number, in_quotes(doubtful.text));
}

}  // namespace

char detect_delimiter(const TextLines& lines, DecimalMark decimal, std::vector<std::string>& warnings) {
  if (lines.declared_delimiter != 0) return lines.declared_delimiter;
  const std::vector<TextLine> rows = telling_rows(lines.rows);
  MarksSeen seen;
  for (const TextLine& row : rows) seen.add(strip(row.text));
  // In a long table, a mark that few rows have belongs to a setting or a remark.
  const std::size_t least = rows.size() < long_table_rows ? 1 : rows.size() / 2;
  if (seen.semicolon >= least) return ';';
  if (seen.bar >= least) return '|';
  if (seen.loose_comma >= least || (seen.loose_comma > 0 && seen.tab < least)) return ',';
  if (seen.tab >= least) return '\t';
  if (seen.comma == 0 || decimal == DecimalMark::comma) return blank_delimiter;
  return decimal == DecimalMark::point ? ',' : delimiter_with_tight_commas(lines, rows, warnings);
}

std::string_view comment_before(const TextLines& lines, std::size_t line_number) {
  std::string_view last;
  for (const TextLine& comment : lines.comments) {
    if (comment.number < line_number) last = comment.text;
  }
  return last;
}

}  // namespace twiddle::bench
