#include "bench/problems/sizes.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "bench/problems/parser.h"
#include "bench/support/text.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

/// Any value above max_size comes back as max_size + 1, so that nothing overflows.
std::size_t saturated_digits(const std::string& digits, const std::string& text, const std::string& what) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
    throw UsageError(in_quotes(text) + " is not a number; write " + what +
                     " as 1024, 2^20, 1000,1009, 8..4096 or 1..300+1");
  }
  return std::min<std::size_t>(parse_whole_number(digits).value_or(max_size + 1), max_size + 1);
}

/// "4k" is 4096 and "1e6" a million. "48k" could be a sample rate or 48 times 1024, so it is refused.
std::size_t saturated_number(const std::string& number, const std::string& text, const std::string& what) {
  if (number.ends_with('k') || number.ends_with('m')) {
    const std::size_t count = saturated_digits(number.substr(0, number.size() - 1), text, what);
    const std::size_t binary = count << (number.ends_with('k') ? 10 : 20);
    if (count == 0 || std::has_single_bit(count)) return std::min(binary, max_size + 1);
    throw UsageError(fmt::format("{} could mean {} or {}; write it out", in_quotes(text),
                                 count * (number.ends_with('k') ? 1000 : 1'000'000), binary));
  }
  const double value = number.find('e') != std::string::npos ? parse_number(number).value_or(0) : 0;
  if (value < 1 || value != std::floor(value)) return saturated_digits(number, text, what);
  return static_cast<std::size_t>(std::min(value, static_cast<double>(max_size + 1)));
}

std::size_t parse_size(const std::string& text, const std::string& what) {
  const std::size_t caret = text.find('^');
  std::size_t value = saturated_number(text.substr(0, caret), text, what);
  if (caret != std::string::npos) {
    const std::size_t base = value;
    const std::size_t exponent =
        std::min<std::size_t>(saturated_digits(text.substr(caret + 1), text, what), 64);
    value = 1;
    for (std::size_t i = 0; i < exponent; ++i) value = std::min(value * base, max_size + 1);
  }
  if (value == 0) throw UsageError(what + " must be at least 1");
  if (value > max_size) {
    throw UsageError(what + " " + in_quotes(text) + " is above the limit of " + std::to_string(max_size));
  }
  return value;
}

std::vector<std::size_t> parse_range(const std::string& text, const std::string& what) {
  const std::size_t dots = text.find("..");
  if (dots == std::string::npos) return {parse_size(text, what)};
  const std::string rest = text.substr(dots + 2);
  const std::size_t plus = rest.find('+');
  const std::size_t first = parse_size(text.substr(0, dots), what);
  const std::size_t last = parse_size(rest.substr(0, plus), what);
  const std::size_t step = plus == std::string::npos ? 0 : parse_size(rest.substr(plus + 1), "the step");
  if (last < first) throw UsageError("the range " + in_quotes(text) + " runs backwards");
  if (step != 0) require_sweep_length((last - first) / step + 1);
  std::vector<std::size_t> values;
  for (std::size_t value = first; value <= last; value += step != 0 ? step : value) values.push_back(value);
  return values;
}

/// "8x16..32x64+8", split at each x. A dimension whose two ends are equal keeps its length.
std::vector<Shape> shapes_in_step(const std::string& text, const std::vector<std::string>& sides) {
  const std::size_t middle = sides.size() / 2;
  const std::size_t dots = sides[middle].find("..");
  const std::size_t plus = sides.back().find('+');
  const std::string step = plus == std::string::npos ? "" : sides.back().substr(plus);
  std::vector<std::vector<std::size_t>> lengths;
  std::size_t steps = 1;
  for (std::size_t axis = 0; axis <= middle; ++axis) {
    std::string range = axis == middle ? sides[axis].substr(0, dots) : sides[axis];
    range += "..";
    range += axis == 0 ? sides[middle].substr(dots + 2) : sides[middle + axis];
    if (axis != middle) range += step;
    lengths.push_back(parse_range(range, "size"));
    const std::size_t own_steps = lengths.back().size();
    if (own_steps != 1 && steps != 1 && own_steps != steps) {
      throw UsageError("the dimensions of " + in_quotes(text) + " take different numbers of steps");
    }
    steps = std::max(steps, own_steps);
  }
  std::vector<Shape> shapes(steps);
  for (std::size_t i = 0; i < steps; ++i) {
    for (const auto& values : lengths) shapes[i].push_back(values[std::min(i, values.size() - 1)]);
  }
  return shapes;
}

/// Every combination of the sides' lengths, the first outermost.
std::vector<Shape> combined_shapes(const std::vector<std::string>& sides) {
  std::vector<Shape> shapes(1);
  for (const std::string& side : sides) {
    const std::vector<std::size_t> lengths = parse_range(side, "size");
    require_sweep_length(shapes.size() * lengths.size());
    std::vector<Shape> longer;
    for (const Shape& shape : shapes) {
      for (const std::size_t length : lengths) longer.emplace_back(shape).push_back(length);
    }
    shapes = std::move(longer);
  }
  return shapes;
}

void append_shapes(const std::string& text, std::vector<Shape>& shapes) {
  const std::vector<std::string> sides = split(text, 'x');
  const auto is_range = [](const std::string& side) { return side.find("..") != std::string::npos; };
  const bool in_step = sides.size() > 1 && sides.size() % 2 == 1 && is_range(sides[sides.size() / 2]) &&
                       std::count_if(sides.begin(), sides.end(), is_range) == 1;
  if ((in_step ? sides.size() / 2 + 1 : sides.size()) > max_rank) {
    throw UsageError("a size has at most " + std::to_string(max_rank) + " dimensions");
  }
  for (const Shape& shape : in_step ? shapes_in_step(text, sides) : combined_shapes(sides))
    shapes.push_back(shape);
}

}  // namespace

void require_sweep_length(std::size_t length) {
  if (length <= max_problems) return;
  throw UsageError("a sweep of " + std::to_string(length) + " problems is above the limit of " +
                   std::to_string(max_problems));
}

std::vector<std::size_t> parse_sweep(const std::string& text, const std::string& what) {
  std::vector<std::size_t> values;
  for (const std::string& item : split(text, ',')) {
    for (const std::size_t value : parse_range(item, what)) values.push_back(value);
    require_sweep_length(values.size());
  }
  return values;
}

std::vector<Shape> parse_shapes(const std::string& text) {
  std::vector<Shape> shapes;
  for (const std::string& item : split(text, ',')) {
    append_shapes(item, shapes);
    require_sweep_length(shapes.size());
  }
  return shapes;
}

}  // namespace twiddle::bench
