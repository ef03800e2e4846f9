#include "bench/signals/files/timestamp.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "bench/support/ascii.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

constexpr int seconds_a_day = 86400;

struct Timestamp {
  bool dated = false;
  std::array<std::optional<std::int64_t>, 2> day;  // If the day stands before the month, and if after.
  double seconds = 0;
  double period = seconds_a_day;  // After which a time without a date begins again.
  bool zoned = false;
};

std::optional<std::int64_t> day_number(int year, int month, int day) {
  if (month > 12 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count();
}

class StampParser {
 public:
  explicit StampParser(std::string_view cell) : rest_(strip(cell, "[] ")) {}

  std::optional<Timestamp> parse() {
    const std::size_t mark = rest_.find_first_not_of("0123456789");
    if (mark == 0 || mark == std::string_view::npos) return std::nullopt;
    if (rest_[mark] != ':') {
      if (!take_date(rest_[mark])) return std::nullopt;
      if (rest_.empty()) return stamp_;
      rest_ = strip(rest_, " T_,");
    }
    if (!take_clock()) return std::nullopt;
    take_zone();
    return rest_.empty() ? std::optional(stamp_) : std::nullopt;
  }

 private:
  bool take(std::string_view word) {
    const bool found = lower_case(rest_.substr(0, word.size())) == word;
    if (found) rest_.remove_prefix(word.size());
    return found;
  }

  // Sets digits_, which is 0 if there is no number.
  int take_number(std::size_t most_digits) {
    int value = 0;
    for (digits_ = 0; digits_ < most_digits && !rest_.empty() && is_decimal_digit(rest_[0]); ++digits_) {
      value = 10 * value + (rest_[0] - '0');
      rest_.remove_prefix(1);
    }
    return value;
  }

  int take_month_name() {
    constexpr std::string_view names = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (std::size_t month = 0; month < 12; ++month) {
      if (take(names.substr(3 * month, 3))) return static_cast<int>(month) + 1;
    }
    return 0;
  }

  bool take_date(char mark) {
    const int first = take_number(4);
    const bool year_first = digits_ == 4;
    if (!has("-/. ", mark) || !take({&mark, 1})) return false;
    const int named_month = take_month_name();
    const int second = named_month != 0 ? named_month : take_number(2);
    if (mark == ' ' && named_month == 0) return false;
    const bool month_alone = year_first && mark == '-' && digits_ == 2 && rest_.empty();
    if (!month_alone && !take({&mark, 1})) return false;
    const int third = month_alone ? 1 : take_number(year_first ? 2 : 4);
    if (year_first) {
      stamp_.day.fill(day_number(first, second, third));
    } else if (digits_ == 2 || digits_ == 4) {
      const int year = digits_ == 4 ? third : third + (third < 69 ? 2000 : 1900);
      stamp_.day[0] = day_number(year, second, first);
      if (named_month == 0) stamp_.day[1] = day_number(year, first, second);
    }
    stamp_.dated = true;
    return stamp_.day[0] || stamp_.day[1];
  }

  bool take_clock() {
    int hours = take_number(4);
    if (digits_ == 0 || !take(":")) return false;
    const int minutes = take_number(2);
    if (digits_ == 0) return false;
    const bool has_seconds = take(":");
    double seconds = has_seconds ? take_number(2) : 0;
    const bool has_milliseconds = has_seconds && take(":");
    const bool has_fraction = has_milliseconds || take(".") || take(",");
    if (has_fraction) {
      const int fraction = take_number(9);
      seconds += fraction / std::pow(10, has_milliseconds ? std::max<std::size_t>(digits_, 3) : digits_);
    }
    if (digits_ == 0 || minutes > 59) return false;
    rest_ = strip(rest_);
    if (take("am")) hours %= 12;
    if (take("pm")) hours = hours % 12 + 12;
    if (has_fraction && !has_seconds) stamp_.period = 3600;  // A spreadsheet's "59:59.9".
    stamp_.seconds = (stamp_.period == 3600 ? 1 : 60) * (60 * hours + minutes) + seconds;
    return true;
  }

  void take_zone() {
    rest_ = strip(rest_);
    stamp_.zoned = take("z") || take("utc") || take("gmt");
    const int sign = take("+") ? 1 : take("-") ? -1 : 0;
    if (sign == 0) return;
    const int hours = take_number(2);
    take(":");
    stamp_.seconds -= sign * (3600 * hours + 60 * take_number(2));
    stamp_.zoned = true;
  }

  std::string_view rest_;
  std::size_t digits_ = 0;
  Timestamp stamp_;
};

StampSeries series_in_order(const std::vector<Timestamp>& stamps, std::size_t order) {
  StampSeries series;
  if (stamps.empty()) return series;
  series.origin = {stamps.front().day[order], stamps.front().zoned};
  double passed = 0;
  for (const Timestamp& stamp : stamps) {
    const std::optional<std::int64_t> day = stamp.day[order];
    if (stamp.dated != stamps.front().dated || (stamp.dated && !day)) break;
    if (day) {
      passed = static_cast<double>(*day - series.origin.day.value_or(0)) * seconds_a_day;
    } else if (!series.seconds.empty() && passed + stamp.seconds < series.seconds.back() - stamp.period / 2) {
      passed += stamp.period;
    }
    series.seconds.push_back(passed + stamp.seconds);
  }
  return series;
}

}  // namespace

bool is_timestamp(std::string_view cell) { return StampParser(cell).parse().has_value(); }

StampSeries read_timestamps(const std::vector<std::string>& cells) {
  std::vector<Timestamp> stamps;
  for (const std::string& cell : cells) {
    const std::optional<Timestamp> stamp = StampParser(cell).parse();
    if (!stamp) break;
    stamps.push_back(*stamp);
  }
  StampSeries a = series_in_order(stamps, 0);
  StampSeries b = series_in_order(stamps, 1);
  if (a.seconds.size() != b.seconds.size()) return a.seconds.size() > b.seconds.size() ? a : b;
  const auto longest_step = [](const StampSeries& series) {
    double longest = 0;
    for (std::size_t i = 1; i < series.seconds.size(); ++i) {
      longest = std::max(longest, std::abs(series.seconds[i] - series.seconds[i - 1]));
    }
    return longest;
  };
  return longest_step(a) <= longest_step(b) ? a : b;
}

std::string format_timestamp(const StampOrigin& origin, double seconds, int decimals) {
  const double scale = std::pow(10, decimals);
  const double rounded = std::round(seconds * scale) / scale;
  const double days = origin.day || rounded < 0 ? std::floor(rounded / seconds_a_day) : 0;
  const double within = rounded - days * seconds_a_day;
  std::string date;
  if (origin.day) {
    const std::chrono::year_month_day day{
        std::chrono::sys_days(std::chrono::days(*origin.day + static_cast<std::int64_t>(days)))};
    date = fmt::format("{:04}-{:02}-{:02} ", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                       static_cast<unsigned>(day.day()));
  }
  return fmt::format("{}{:02.0f}:{:02.0f}:{:0{}.{}f}{}", date, std::floor(within / 3600),
                     std::floor(std::fmod(within, 3600) / 60), std::fmod(within, 60),
                     decimals == 0 ? 2 : decimals + 3, decimals, origin.utc ? "Z" : "");
}

}  // namespace twiddle::bench
