#include "bench/signals/files/text_octave.h"

#include <cmath>
#include <map>
#include <span>
#include <string>

#include "bench/signals/files/errors.h"
#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

using OctaveFields = std::map<std::string_view, std::string_view>;

bool is_numeric_octave_type(std::string_view type) {
  return (type.ends_with("matrix") && type.find("sparse") == std::string_view::npos &&
          type.find("diagonal") == std::string_view::npos &&
          type.find("permutation") == std::string_view::npos) ||
         (type.ends_with("scalar")) || type.ends_with("range");
}

bool begins_octave_variable(const std::vector<TextLine>& comments, std::size_t i) {
  return i + 1 < comments.size() && comments[i].text.starts_with("name: ") &&
         comments[i + 1].text.starts_with("type: ");
}

// Base, limit and increment.
void expand_octave_range(NumberArray& array) {
  constexpr double longest = 1 << 22;
  const std::vector<double> range = std::move(array.values);
  const double count = range.size() == 3 ? std::floor((range[1] - range[0]) / range[2] + 1e-9) + 1 : -1;
  if (!(count >= 0 && count <= longest))
    reject("the range {} is too long, or damaged", in_quotes(array.name));
  array.shape = {static_cast<std::size_t>(count)};
  array.values.resize(array.shape[0]);
  for (std::size_t i = 0; i < array.shape[0]; ++i)
    array.values[i] = range[0] + static_cast<double>(i) * range[2];
}

NumberArray octave_variable(OctaveFields& fields, std::span<const TextLine> rows) {
  NumberArray array{.name = std::string(fields["name"]),
                    .complex = fields["type"].find("complex") != std::string_view::npos};
  const bool column_major = fields.count("ndims") != 0 && !rows.empty();
  const Cells lengths = column_major                ? split_cells(rows.front().text, blank_delimiter)
                        : fields.count("rows") != 0 ? Cells{fields["rows"], fields["columns"]}
                                                    : Cells();
  double declared = 1;
  for (const std::string_view length : lengths) {
    declared *= static_cast<double>(array.shape.emplace_back(parse_whole_number(length).value_or(0)));
  }
  for (const TextLine& row : rows.subspan(column_major ? 1 : 0)) {
    for (const std::string_view cell : split_cells(row.text, blank_delimiter)) {
      auto number = cell.starts_with('(') ? parse_number_pair(cell) : parse_cell(cell, '.');
      if (cell == "NA") number = CellNumber{NAN};
      if (!number || (number->complex && !array.complex))
        reject("line {}: {} is not a number", row.number, in_quotes(cell));
      array.values.push_back(number->re);
      if (array.complex) array.values.push_back(number->im);
    }
  }
  if (fields["type"].ends_with("range") && !array.complex) {
    expand_octave_range(array);
  } else if (declared != static_cast<double>(array.size())) {
    reject("{} declares {} values, and holds {}", in_quotes(array.name), declared, array.size());
  } else if (column_major) {
    reorder_from_column_major(array);
  }
  return array;
}

}  // namespace

bool is_octave_text(const TextLines& lines) {
  for (std::size_t i = 0; i < lines.comments.size(); ++i) {
    if (!begins_octave_variable(lines.comments, i)) continue;
    if (is_numeric_octave_type(strip(lines.comments[i + 1].text))) return true;
  }
  return false;
}

std::vector<NumberArray> octave_variables(const TextLines& lines) {
  std::vector<NumberArray> variables;
  auto row = lines.rows.begin();
  for (std::size_t i = 0; i < lines.comments.size();) {
    OctaveFields fields;
    do {
      const std::string_view text = lines.comments[i++].text;
      if (const std::size_t colon = text.find(": "); colon != std::string_view::npos) {
        fields[text.substr(0, colon)] = strip(text.substr(colon + 2));
      }
    } while (i < lines.comments.size() && !begins_octave_variable(lines.comments, i));
    const auto first = row;
    while (row != lines.rows.end() && (i == lines.comments.size() || row->number < lines.comments[i].number))
      ++row;
    if (is_numeric_octave_type(fields["type"])) variables.push_back(octave_variable(fields, {first, row}));
  }
  return variables;
}

}  // namespace twiddle::bench
