#include "bench/signals/files/source_code.h"

#include <algorithm>

#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

bool is_identifier_byte(char c) { return is_word_byte(c) || is_decimal_digit(c) || c == '_'; }

void blank_comments(std::string& code) {
  bool line_begins = true;
  bool quoted = false;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const std::string_view rest = std::string_view(code).substr(i);
    if (rest[0] == '"') quoted = !quoted;
    std::size_t end = i;
    if (quoted) {
      quoted = rest[0] != '\n';
    } else if (rest.starts_with("/*")) {
      end = std::min(code.find("*/", i + 2), code.size() - 2) + 2;
    } else if ((rest[0] == '#' && !rest.starts_with("#define") && !starts_with_error_value(rest)) ||
               (rest[0] == '%' && (i == 0 || !is_decimal_digit(code[i - 1]))) || rest.starts_with("//") ||
               rest.starts_with("-- ") ||
               (line_begins && (rest.starts_with("; ") || rest.starts_with("```")))) {
      end = std::min(code.find('\n', i), code.size());
    }
    blank_out(code, i, end);
    line_begins = code[i] == '\n' || (line_begins && has(" \t", code[i]));
  }
}

void blank_element_brackets(std::string& code) {
  for (std::size_t open = code.find('('); open != std::string::npos; open = code.find('(', open + 1)) {
    const std::size_t close = code.find_first_of("()\n", open + 1);
    if (close == std::string::npos || code[close] != ')') continue;
    const auto number = parse_cell(std::string_view(code).substr(open + 1, close - open - 1), '.');
    std::size_t first = open;
    while (first > 0 && (is_identifier_byte(code[first - 1]) || code[first - 1] == '.')) --first;
    if (!number || !(first == open ? number->complex : code.compare(first, 3, "np.") == 0)) continue;
    blank_out(code, first, open + 1);
    code[close] = ' ';
  }
}

// R begins each line with the index of its first element.
void bracket_printed_vector(std::string& code) {
  const std::size_t first = code.find_first_not_of(" \n");
  if (first == std::string::npos || code.compare(first, 4, "[1] ") != 0) return;
  for (std::size_t open = first; open != std::string::npos; open = code.find('[', open + 1)) {
    const std::size_t close = code.find_first_not_of("0123456789", open + 1);
    if (close != std::string::npos && code[close] == ']') blank_out(code, open, close + 1);
  }
  code[first] = '[';
  code += ']';
}

}  // namespace

void blank_out(std::string& code, std::size_t first, std::size_t end) {
  std::replace_if(
      code.data() + first, code.data() + end, [](char c) { return c != '\n'; }, ' ');
}

std::string bare_code(const std::string& text) {
  std::string code = text;
  blank_comments(code);
  blank_element_brackets(code);
  bracket_printed_vector(code);
  return code;
}

std::string name_assigned_at(std::string_view code, std::size_t position) {
  constexpr std::size_t furthest = 200;
  std::string_view before =
      code.substr(position - std::min(position, furthest), std::min(position + 1, furthest + 1));
  const std::size_t sign = before.find_last_of("=:<;,");
  if (sign == std::string_view::npos || has(";,", before[sign])) return "";
  before = strip(before.substr(0, sign), " \t\n\"':");
  while (before.ends_with(']'))
    before = strip(before.substr(0, std::min(before.rfind('['), before.size() - 1)));
  const auto first = std::find_if_not(before.rbegin(), before.rend(), is_identifier_byte).base();
  return {first, before.end()};
}

}  // namespace twiddle::bench
