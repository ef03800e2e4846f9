#include "bench/signals/files/text_delimiter.h"

#include "bench/signals/files/errors.h"
#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

// Rows that hold nothing but numbers; if all have words too (labels, times), the last row.
std::vector<TextLine> telling_rows(const std::vector<TextLine>& rows) {
  const auto is_numeric = [](char c) {
    return is_decimal_digit(c) || has(".-,+e \t;|EDdijIJ()\"'\u00A0", c);
  };
  std::vector<TextLine> telling;
  for (const TextLine& row : rows) {
    const std::string_view text = row.text;
    if (std::all_of(text.begin(), text.end(), is_numeric) &&
        std::any_of(text.begin(), text.end(), is_decimal_digit)) {
      telling.push_back(row);
    }
  }
  if (telling.empty()) telling.push_back(rows.back());
  return telling;
}

struct MarksSeen {
  bool semicolon = false;
  bool bar = false;
  bool tab = false;
  bool comma = false;
  bool loose_comma = false;  // Not between two digits, and so no decimal mark.

  void add(std::string_view row) {
    bool quoted = false;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] == '"') quoted = !quoted;
      if (quoted) continue;
      semicolon |= row[i] == ';';
      bar |= row[i] == '|';
      tab |= row[i] == '\t';
      if (row[i] != ',') continue;
      comma = true;
      loose_comma |=
          i == 0 || i + 1 == row.size() || !is_decimal_digit(row[i - 1]) || !is_decimal_digit(row[i + 1]);
    }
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
  if (seen.semicolon) return ';';
  if (seen.bar) return '|';
  if (seen.loose_comma) return ',';
  if (seen.tab) return '\t';
  if (!seen.comma || decimal == DecimalMark::comma) return blank_delimiter;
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
