#include "bench/signals/files/columns.h"

#include <algorithm>
#include <numeric>

#include "bench/signals/files/column_names.h"
#include "bench/signals/files/errors.h"

namespace twiddle::bench {
namespace {

// Those that match most closely.
std::vector<std::size_t> columns_named(const std::string& choice, const std::vector<SheetColumn>& columns) {
  const std::string lower = lower_case(choice);
  std::vector<std::vector<std::size_t>> by_closeness(4);
  for (std::size_t i = 0; i < columns.size() && !choice.empty(); ++i) {
    if (columns[i].name == choice) by_closeness[0].push_back(i);
    if (lower_case(columns[i].name) == lower) by_closeness[1].push_back(i);
    if (lower_case(name_without_unit(columns[i].name)) == lower) by_closeness[2].push_back(i);
    if (lower_case(columns[i].unit) == lower) by_closeness[3].push_back(i);
  }
  for (const std::vector<std::size_t>& matches : by_closeness) {
    if (!matches.empty()) return matches;
  }
  return {};
}

std::string column_listing(const std::vector<SheetColumn>& columns) {
  constexpr std::size_t most_shown = 12;
  const std::size_t count = columns.size();
  std::string listing = count == 1 ? "there is only column 1" : fmt::format("the columns are 1 to {}", count);
  if (std::all_of(columns.begin(), columns.end(), [](const SheetColumn& c) { return c.name.empty(); }))
    return listing;
  for (std::size_t i = 0; i < std::min(count, most_shown); ++i) {
    listing += (i == 0 ? ": " : ", ") + in_quotes(columns[i].name);
  }
  return count > most_shown ? listing + ", ..." : listing;
}

// A number comes first, since oscilloscopes name their channels 1 and 2.
std::size_t chosen_column(const std::string& choice, const std::vector<SheetColumn>& columns) {
  const std::size_t number = parse_whole_number(choice).value_or(0);
  if (number >= 1 && number <= columns.size()) return number - 1;
  const std::vector<std::size_t> named = columns_named(choice, columns);
  if (named.empty()) reject("no column {}; {}", in_quotes(choice), column_listing(columns));
  if (named.size() > 1) {
    reject("columns {} and {} are both named {}; give a number", named[0] + 1, named[1] + 1,
           in_quotes(choice));
  }
  return named.front();
}

}  // namespace

std::vector<std::size_t> chosen_columns(const std::string& choice, const std::vector<SheetColumn>& columns) {
  std::vector<std::size_t> chosen;
  if (choice.empty()) {
    chosen.resize(columns.size());
    std::iota(chosen.begin(), chosen.end(), 0);
  } else if (!columns_named(choice, columns).empty()) {  // A name may hold a comma.
    chosen.push_back(chosen_column(choice, columns));
  } else {
    for (const std::string& one : split(choice, ',')) {
      chosen.push_back(chosen_column(std::string(trimmed(one)), columns));
    }
  }
  return chosen;
}

std::vector<std::size_t> chosen_channels(const std::string& choice, std::size_t count) {
  using Columns = std::vector<SheetColumn>;
  return chosen_columns(choice, count == 2 ? Columns{{"left"}, {"right"}} : Columns(count));
}

}  // namespace twiddle::bench
