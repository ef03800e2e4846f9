#include "bench/signals/files/columns.h"

#include <numeric>

#include "bench/signals/files/errors.h"

namespace twiddle::bench {
namespace {

std::vector<std::size_t> columns_named(const std::string& choice, const std::vector<std::string>& names) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> in_any_case;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == choice) exact.push_back(i);
    if (lower_case(names[i]) == lower_case(choice)) in_any_case.push_back(i);
  }
  return exact.empty() ? in_any_case : exact;
}

std::string column_listing(std::size_t count, const std::vector<std::string>& names) {
  constexpr std::size_t most_shown = 12;
  std::string listing = count == 1 ? "there is only column 1" : fmt::format("the columns are 1 to {}", count);
  for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i) {
    listing += (i == 0 ? ": " : ", ") + in_quotes(names[i]);
  }
  return names.size() > most_shown ? listing + ", ..." : listing;
}

}  // namespace

std::vector<std::size_t> chosen_columns(const std::string& choice, std::size_t count,
                                        const std::vector<std::string>& names) {
  if (choice.empty()) {
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  std::vector<std::size_t> named = columns_named(choice, names);
  if (named.size() > 1) {
    reject("columns {} and {} are both named {}; give --column a number", named[0] + 1, named[1] + 1,
           in_quotes(choice));
  }
  if (!named.empty()) return named;

  const std::size_t number = parse_whole_number(choice).value_or(0);
  if (number < 1 || number > count) {
    reject("no column {}; {}", in_quotes(choice), column_listing(count, names));
  }
  return {number - 1};
}

}  // namespace twiddle::bench
