#include "bench/signals/files/text_lists.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

#include "bench/signals/files/errors.h"
#include "bench/signals/files/source_code.h"
#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

using ListElements = std::vector<std::string_view>;

// The place of a list in the code, with its brackets.
struct ListSpan {
  std::size_t first = 0;
  std::size_t end = 0;
};

// The value of "radix = 16;", or 0.
int coefficient_setting(std::string_view code, std::string_view key) {
  const std::string head = lower_case(code.substr(0, 1 << 14));
  const std::size_t at = head.find(key);
  if (at == std::string::npos) return 0;
  const std::string_view rest = strip(std::string_view(head).substr(at + key.size()));
  const std::string_view digits = rest.starts_with('=') ? strip(rest.substr(1)) : "";
  int value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

class ListFinder {
 public:
  ListFinder(const std::string& text, DecimalMark decimal)
      : text_(text),
        code_(bare_code(text)),
        decimal_mark_(decimal == DecimalMark::comma ? ',' : '.'),
        radix_(coefficient_setting(code_, "radix")) {
    if (radix_ != 2 && radix_ != 16) radix_ = 10;
  }

  std::optional<TextLists> lists() {
    find_spans();
    if (spans_.empty() || has_rows_outside()) return std::nullopt;
    TextLists found;
    for (std::size_t i = 0; i < spans_.size();) {
      std::size_t end = i + 1;
      while (end < spans_.size() && continues_matrix(end)) ++end;
      found.lists.push_back(array_of(i, end));
      i = end;
    }
    std::string around = text_;
    for (const ListSpan& span : spans_) blank_out(around, span.first, std::min(span.end, around.size()));
    constexpr std::size_t most_lines = 1000;
    std::size_t number = 0;
    std::size_t read = 0;
    for (const std::string& line : split(around, '\n')) {
      ++number;
      if (!strip(line).empty() && ++read <= most_lines)
        found.metadata.add(join_words(line), fmt::format("line {}", number));
    }
    return found;
  }

 private:
  static std::string join_words(std::string line) {
    line.erase(std::unique(line.begin(), line.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
               line.end());
    return line;
  }

  std::string_view inside(const ListSpan& span) const {
    return std::string_view(code_).substr(span.first + 1,
                                          span.end - span.first - (code_[span.first] == '=' ? 1 : 2));
  }

  // Commas, and semicolons at the ends of rows, are elements too.
  ListElements elements_of(std::string_view rest) const {
    const char* marks = decimal_mark_ == ',' ? "; \t\n\\" : ",; \t\n\\";
    ListElements elements;
    while (!(rest = strip(rest, " \t\n\\")).empty()) {
      const std::size_t length = std::clamp<std::size_t>(rest.find_first_of(marks), 1, rest.size());
      elements.push_back(rest.substr(0, length));
      rest.remove_prefix(length);
    }
    return elements;
  }

  void add_if_list(const ListSpan& span) {
    std::size_t numbers = 0;
    std::size_t words = 0;
    for (const std::string_view element : elements_of(inside(span))) {
      if (has(element, ':') || has(element, '=')) return;
      if (has(",;+-", element[0]) && element.size() == 1) continue;
      ++(radix_ == 16 || starts_like_number(strip(element, "\"")) ? numbers : words);
    }
    const char opening = code_[span.first];
    const bool is_whole_text =
        span.first == code_.find_first_not_of(" \t\n") && span.end > code_.find_last_not_of(" \t\n");
    const std::size_t before =
        span.first == 0 ? std::string::npos : code_.find_last_not_of(" \t\n", span.first - 1);
    const bool is_value = before == std::string::npos || has("=:,[]{(", code_[before]);
    // One number in brackets after a name is a subscript or a length.
    const std::size_t least = opening == '(' || opening == '=' ? 2 : is_whole_text ? 0 : is_value ? 1 : 2;
    if (numbers < least || words > numbers) return;
    spans_.push_back(span);
    listed_numbers_ += numbers;
  }

  // A list without brackets goes on while its lines end in commas. If all do, they are a table's.
  std::size_t end_of_assignment(std::size_t sign) const {
    char last = ',';
    for (std::size_t i = sign + 1; i < code_.size(); ++i) {
      if (has("=[]{}()", code_[i])) return sign;
      if (code_[i] == ';' || (code_[i] == '\n' && last != ',')) return i;
      if (!has(" \t\n", code_[i])) last = code_[i];
    }
    return last == ',' ? sign : code_.size();
  }

  // Only the innermost brackets hold numbers.
  void find_spans() {
    std::size_t open = std::string::npos;
    for (std::size_t i = code_.find_first_of("=[{("); i < code_.size();
         i = code_.find_first_of("=[]{}()", i + 1)) {
      if (code_[i] == '=') {
        const ListSpan span{i, end_of_assignment(i)};
        if (span.end > i && has(inside(span), ',')) add_if_list(span);
      } else if (has("]})", code_[i]) && open != std::string::npos) {
        add_if_list({open, i + 1});
      }
      open = has("[{(", code_[i]) ? i : std::string::npos;
    }
    if (open == std::string::npos || code_[open] == '(') return;
    const ListElements rest = elements_of(std::string_view(code_).substr(open + 1));
    if (!rest.empty() && starts_like_number(rest.front()) &&
        name_assigned_at(code_, open).empty() == (open == code_.find_first_not_of(" \t\n"))) {
      reject("line {}: the list has no closing bracket, and may be cut off", line_of(&code_[open]));
    }
  }

  bool has_rows_outside() const {
    std::string outside = code_;
    for (const ListSpan& span : spans_) blank_out(outside, span.first, span.end);
    std::size_t labelled = 0;
    for (std::string_view rest = outside; !rest.empty();) {
      const std::string_view whole = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(whole.size() + 1, rest.size()));
      const std::string_view line = strip(whole, " \t,;\"[]{}");
      if (starts_like_number(line)) return true;
      if (!line.empty() && is_decimal_digit(line.back()) &&
          line.find_first_of("=#") == std::string_view::npos)
        ++labelled;
    }
    return labelled > listed_numbers_;
  }

  bool continues_matrix(std::size_t i) const {
    return code_[spans_[i].first] != '=' &&
           code_.find_first_not_of(" \t\n,;[]{}()", spans_[i - 1].end) > spans_[i].first;
  }

  std::size_t line_of(const char* position) const { return std::count(code_.data(), position, '\n') + 1; }

  [[noreturn]] void reject_element(std::string_view element, std::string_view cause) const {
    reject("line {}: {} {}", line_of(element.data()), in_quotes(element), cause);
  }

  // Two's complement, as for FPGAs.
  double value_in_radix(std::string_view element) const {
    const int bits = coefficient_setting(code_, "coefficient_width");
    if (bits < 1 || bits > 53) {
      reject(
          "its radix is {}, and no coefficient_width tells which numbers are negative; export it with radix "
          "10",
          radix_);
    }
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(element.data(), element.data() + element.size(), value, radix_);
    if (error != std::errc() || end != element.data() + element.size())
      reject_element(element, "is not a number in that radix");
    value &= (std::uint64_t{1} << bits) - 1;
    return static_cast<double>(value) - (value >> (bits - 1) != 0 ? std::ldexp(1, bits) : 0);
  }

  // Consumes the elements of one number, such as "1.5f", "1 + 2i", or NumPy's "1. -2.j".
  CellNumber take_number(const ListElements& elements, std::size_t& i) const {
    const std::string_view element = elements[i++];
    if (radix_ != 10) return {value_in_radix(element)};
    std::string text(strip(element, "\"'"));
    const auto is_imaginary = [&](std::size_t at) {
      return at < elements.size() && has("ij", elements[at].back());
    };
    if (!text.empty() && !has("ij", text.back())) {
      if (is_imaginary(i + 1) && (elements[i] == "+" || elements[i] == "-")) {
        text.append(elements[i]).append(elements[i + 1]);
        i += 2;
      } else if (is_imaginary(i) && has("+-", elements[i][0]) &&
                 parse_cell(text + std::string(elements[i]), '.')) {
        if (!has(text, '.') || !elements[i].ends_with('j')) {
          reject_element(elements[i],
                         "is ambiguous: join it to its real part, or separate them with a comma");
        }
        text.append(elements[i++]);
      }
    }
    if (text.size() > 1 && has("fFL", text.back()) && has("0123456789.", text[text.size() - 2]))
      text.pop_back();
    const std::optional<CellNumber> number = parse_cell(text, decimal_mark_);
    if (element == "...")
      reject_element(element, "stands for values that were left out when the list was printed");
    if (!number) reject_element(element, "is not a decimal number");
    if (!std::isfinite(number->re) || !std::isfinite(number->im))
      reject_element(element, "is not a finite number");
    return *number;
  }

  // MATLAB continues a line with dots. NumPy puts them between the first three values and the last three.
  bool continues_line(const ListElements& elements, std::size_t i) const {
    const std::size_t next =
        code_.find_first_not_of(" \t", elements[i].data() + elements[i].size() - code_.data());
    const bool as_numpy = i == 3 && elements.size() == 7;
    return elements[i] == "..." && next != std::string::npos && code_[next] == '\n' && !as_numpy;
  }

  void append_rows(const ListSpan& span, std::vector<std::vector<CellNumber>>& rows) const {
    rows.emplace_back();
    if (const auto pair =
            parse_number_pair(std::string_view(code_).substr(span.first, span.end - span.first))) {
      return rows.back().push_back(*pair);
    }
    ListElements elements = elements_of(inside(span));
    for (std::size_t i = 0; i < elements.size();) {
      if (elements[i] == ",") {
        if (i == 0 || elements[i - 1] == ",") reject_element(elements[i], "follows no number");
        ++i;
      } else if (elements[i] == ";") {
        if (++i < elements.size()) rows.emplace_back();
      } else if (continues_line(elements, i)) {
        ++i;
      } else {
        rows.back().push_back(take_number(elements, i));
      }
    }
  }

  NumberArray array_of(std::size_t first, std::size_t end) const {
    std::vector<std::vector<CellNumber>> rows;
    for (std::size_t i = first; i < end; ++i) append_rows(spans_[i], rows);
    NumberArray array{.name = name_assigned_at(code_, spans_[first].first),
                      .shape = {rows.size(), rows.front().size()}};
    for (const std::vector<CellNumber>& row : rows) {
      if (row.size() != array.shape[1]) {
        reject("line {}: the list has rows of {} and of {} values", line_of(&code_[spans_[first].first]),
               array.shape[1], row.size());
      }
      for (const CellNumber& number : row) array.complex |= number.complex;
    }
    for (const std::vector<CellNumber>& row : rows) {
      for (const CellNumber& number : row) {
        array.values.push_back(number.re);
        if (array.complex) array.values.push_back(number.im);
      }
    }
    return array;
  }

  const std::string& text_;
  std::string code_;
  char decimal_mark_;
  int radix_;
  std::vector<ListSpan> spans_;
  std::size_t listed_numbers_ = 0;
};

}  // namespace

std::optional<TextLists> find_lists(const std::string& text, DecimalMark decimal) {
  if (text.find_first_of("=[{(") == std::string::npos) return std::nullopt;
  return ListFinder(text, decimal).lists();
}

}  // namespace twiddle::bench
