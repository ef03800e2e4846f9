#include "bench/signals/files/text_cell.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string>

#include "bench/support/ascii.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

bool take_one_of(std::string_view& rest, std::string_view characters) {
  const bool found = !rest.empty() && has(characters, rest.front());
  if (found) rest.remove_prefix(1);
  return found;
}

std::optional<double> take_real(std::string_view& rest) {
  if (!rest.starts_with("+-")) take_one_of(rest, "+");
  double value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  // from_chars does not tell overflow, a fault, from underflow, which is zero.
  if (error == std::errc::result_out_of_range)
    value = std::strtod(std::string(rest.data(), end).c_str(), nullptr);
  rest.remove_prefix(end - rest.data());
  return value;
}

bool is_imaginary_unit(std::string_view text) { return text.size() == 1 && has("ijIJ", text.front()); }

std::optional<CellNumber> parse_plain_cell(std::string_view rest) {
  // Python brackets a complex number. Around a real one, brackets may be a spreadsheet's minus sign.
  if (rest.starts_with('(') && rest.ends_with(')')) {
    rest = strip(rest.substr(1, rest.size() - 2));
    if (rest.empty() || !has("ijIJ", rest.back())) return std::nullopt;
  }
  const std::optional<double> first = take_real(rest);
  if (!first) return std::nullopt;
  if (rest.empty()) return CellNumber{.re = *first};
  if (is_imaginary_unit(rest)) return CellNumber{.im = *first, .complex = true};

  rest = strip(rest);
  const double sign = rest.starts_with('-') ? -1 : 1;
  if (!take_one_of(rest, "+-")) return std::nullopt;
  rest = strip(rest);
  const std::optional<double> second = is_imaginary_unit(rest) ? 1 : take_real(rest);  // Excel writes "1+i".
  if (!second || !is_imaginary_unit(rest)) return std::nullopt;
  return CellNumber{*first, sign * *second, true};
}

}  // namespace

std::optional<CellNumber> parse_cell(std::string_view cell, char decimal_mark) {
  if (decimal_mark == ',' && has(cell, '.')) return std::nullopt;
  if (const auto number = parse_plain_cell(cell)) return number;
  std::string plain(cell);
  for (char& c : plain) {
    if (c == decimal_mark) c = '.';
    if (c == 'D' || c == 'd') c = 'e';  // Fortran's exponent.
  }
  return parse_plain_cell(plain);
}

std::optional<CellNumber> parse_number_pair(std::string_view cell) {
  if (!take_one_of(cell, "(")) return std::nullopt;
  const std::optional<double> re = take_real(cell);
  if (!re || !take_one_of(cell, ",")) return std::nullopt;
  const std::optional<double> im = take_real(cell);
  if (!im || cell != ")") return std::nullopt;
  return CellNumber{*re, *im, true};
}

bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::string_view next = words.substr(0, words.find(' '));
    if (next == word) return true;
    words.remove_prefix(std::min(next.size() + 1, words.size()));
  }
  return false;
}

bool starts_with_error_value(std::string_view text) {
  if (!take_one_of(text, "#")) return false;
  const std::string_view word = text.substr(0, text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0"));
  text.remove_prefix(word.size());
  return word == "N/A" || word == "NV" || (word.size() >= 3 && take_one_of(text, "!?"));
}

bool is_value_cell(std::string_view cell) {
  return parse_cell(cell, '.') || parse_cell(cell, ',') || starts_with_error_value(cell) ||
         is_among(lower_case(cell), "na n/a <na> null none missing - -- ? ∞ -∞");
}

bool starts_like_number(std::string_view cell) {
  take_one_of(cell, "($'<>~");
  take_one_of(cell, "+-");
  take_one_of(cell, "+-$");
  take_one_of(cell, ".,");
  return !cell.empty() && is_decimal_digit(cell.front());
}

bool is_grouped_in_thousands(std::string_view cell, char separator) {
  take_one_of(cell, "+-");
  if (cell.size() < 5 || cell.size() % 4 == 0 || cell.front() == '0') return false;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if ((cell.size() - i) % 4 == 0 ? cell[i] != separator : !is_decimal_digit(cell[i])) return false;
  }
  return true;
}

}  // namespace twiddle::bench
