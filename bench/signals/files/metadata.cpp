#include "bench/signals/files/metadata.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "bench/signals/files/column_names.h"
#include "bench/signals/files/text_cell.h"
#include "bench/support/ascii.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

enum class Quantity { rate, interval, length };

struct SettingNames {
  Quantity quantity;
  bool is_explicit;   // Else it yields to one that is.
  bool stands_alone;  // "Heart rate" is no rate of samples.
  std::string_view spellings;
};

constexpr std::array<SettingNames, 7> setting_names = {{
    {Quantity::rate, true, false,
     "samplerate samplingrate samplefrequency samplingfrequency samplefreq samplingfreq samprate sampfreq "
     "sampledat samplespersecond scanrate acquisitionrate abtastrate abtastfrequenz"},
    {Quantity::interval, true, false,
     "sampleinterval samplinginterval sampleperiod samplingperiod timeinterval tinterval timeincrement "
     "timestep deltat deltax xincrement xincr xinc tinc hresolution horizinterval abtastintervall"},
    {Quantity::rate, false, false, "fs srate sfreq fsample odr"},
    {Quantity::interval, false, false, "dt"},
    {Quantity::rate, false, true, "rate sr"},
    {Quantity::interval, false, true, "interval increment ts"},
    {Quantity::length, true, false, "npts ntaps taps points samples length"},
}};

std::optional<double> hertz_in_unit(std::string_view unit) {
  if (unit == "mHz") return 1e-3;
  const std::string word = lower_case(unit);
  const auto is_per_second = [](std::string_view rest) {
    return is_among(rest, "hz hertz s/s sa/s sps sa samples/s samples/sec samples/second");
  };
  if (is_per_second(word)) return 1;
  if (word.empty() || !has("kmg", word[0]) || (word.size() > 1 && !is_per_second(word.substr(1)))) {
    return std::nullopt;
  }
  return word[0] == 'k' ? 1e3 : word[0] == 'm' ? 1e6 : 1e9;
}

std::optional<double> unit_factor(Quantity quantity, std::string_view unit) {
  if (quantity == Quantity::length) return std::nullopt;
  return quantity == Quantity::rate ? hertz_in_unit(unit) : seconds_in_unit(unit);
}

// A word may hold digits and a slash, as "CH1" and "Sa/s" do.
std::string_view leading_word(std::string_view text) {
  if (text.empty() || !is_word_byte(text[0])) return {};
  const auto goes_on = [](char c) { return is_word_byte(c) || is_decimal_digit(c) || c == '/'; };
  return text.substr(0, std::find_if_not(text.begin(), text.end(), goes_on) - text.begin());
}

// Consumes the number at the start. Gives nothing for a date, a fraction or digits in groups.
std::optional<double> take_setting_value(std::string_view& rest, bool after_comma, char decimal_mark) {
  std::size_t end =
      std::min(rest.find_first_not_of(after_comma ? "0123456789." : "0123456789.,"), rest.size());
  while (end > 1 && has(".,", rest[end - 1])) --end;
  std::string digits(rest.substr(0, end));
  rest.remove_prefix(end);
  const char grouping = decimal_mark == ',' ? '.' : ',';
  if (is_grouped_in_thousands(digits, grouping)) std::erase(digits, grouping);
  std::replace(digits.begin(), digits.end(), ',', '.');

  const auto digit_at = [&](std::size_t i) { return i < rest.size() && is_decimal_digit(rest[i]); };
  if (rest.size() > 1 && has("eE", rest[0]) && (digit_at(1) || (has("+-", rest[1]) && digit_at(2)))) {
    end = std::min(rest.find_first_not_of("0123456789", 2), rest.size());
    digits += rest.substr(0, end);
    rest.remove_prefix(end);
  }
  const bool goes_on =
      digit_at(1) && (has(":/-*^_'", rest[0]) || (rest[0] == ' ' && digit_at(3) && !digit_at(4)));
  const std::string_view next = strip(rest);
  return goes_on || next.starts_with("* ") || next.starts_with("/ ") ? std::nullopt : parse_number(digits);
}

struct NamedSetting {
  const SettingNames* names;
  std::optional<double> factor;  // If the name ends in a unit, as "Sample rate (kHz)" does.
};

std::optional<NamedSetting> setting_named(const std::vector<std::string_view>& words) {
  constexpr std::size_t most_words = 5;
  for (const SettingNames& names : setting_names) {
    std::string key;
    for (std::size_t count = 1; count <= std::min(words.size(), most_words); ++count) {
      key.insert(0, words[words.size() - count].substr(0, 32));
      if (names.stands_alone && count != words.size()) continue;
      for (std::string_view rest = names.spellings; !rest.empty();) {
        const std::string_view spelling = rest.substr(0, rest.find(' '));
        rest.remove_prefix(std::min(spelling.size() + 1, rest.size()));
        if (key.size() < spelling.size() || lower_case(key.substr(0, spelling.size())) != spelling) continue;
        std::string_view unit = std::string_view(key).substr(spelling.size());
        if (unit.empty() || unit == "is" || unit == "of") return NamedSetting{&names};
        if (unit.starts_with("in")) unit.remove_prefix(2);
        if (const auto factor = unit_factor(names.quantity, unit)) return NamedSetting{&names, factor};
      }
    }
  }
  return std::nullopt;
}

// Nothing if the number has a unit of another kind, as in "FS 10 V".
std::optional<double> factor_after_value(std::string_view rest, const NamedSetting& setting) {
  const std::string_view unit = leading_word(strip(rest, " \t,;\"(["));
  if (const auto factor = unit_factor(setting.names->quantity, unit)) return factor;
  const std::string_view adjacent = leading_word(strip(rest, " "));
  const std::string_view after = strip(strip(rest, " ").substr(adjacent.size()));
  const bool is_next_key = after.starts_with('=') || after.starts_with(':');
  if (!adjacent.empty() && adjacent.size() <= 3 && adjacent != "f" && !is_next_key) return std::nullopt;
  return setting.factor.value_or(1);
}

}  // namespace

void Metadata::add(std::string_view text, const std::string& where, char decimal_mark) {
  constexpr std::size_t longest_text = 4096;
  std::vector<std::string_view> words;
  char before = 0;
  for (std::string_view rest = text.substr(0, longest_text); !rest.empty();) {
    if (const std::string_view word = leading_word(rest); !word.empty()) {
      words.push_back(word);
      rest.remove_prefix(word.size());
      before = 0;
      continue;
    }
    if (!is_decimal_digit(rest[rest.size() > 1 && rest[0] == '.' ? 1 : 0])) {
      if (rest[0] != ' ') before = rest[0];
      rest.remove_prefix(1);
      continue;
    }
    const std::optional<double> value = take_setting_value(rest, before == ',', decimal_mark);
    const std::optional<NamedSetting> setting = setting_named(words);
    words.clear();
    if (!value || !setting || before == '-') continue;
    if (setting->names->quantity == Quantity::length) {
      lengths_.push_back(*value);
    } else if (const auto factor = factor_after_value(rest, *setting)) {
      const double hertz =
          setting->names->quantity == Quantity::rate ? *value * *factor : 1 / (*value * *factor);
      // Fewer digits undo the rounding of the division.
      const double rounded = parse_number(fmt::format("{:.14g}", hertz)).value_or(0);
      if (std::isnormal(rounded)) rates_.push_back({rounded, where, setting->names->is_explicit});
    }
  }
}

Metadata::StatedRate Metadata::rate(std::vector<std::string>& warnings) const {
  if (rates_.empty()) return {};
  const auto is_explicit = [](const StatedRate& rate) { return rate.explicit_name; };
  const auto found = std::find_if(rates_.begin(), rates_.end(), is_explicit);
  const StatedRate& first = found == rates_.end() ? rates_.front() : *found;
  for (const StatedRate& other : rates_) {
    if (other.explicit_name != first.explicit_name || std::abs(other.hertz / first.hertz - 1) < 1e-2)
      continue;
    warnings.push_back(fmt::format("{} gives a rate of {:g} Hz and {} one of {:g} Hz, so neither is used",
                                   first.where, first.hertz, other.where, other.hertz));
    return {};
  }
  return first;
}

bool Metadata::states_length(std::size_t samples) const {
  return std::find(lengths_.begin(), lengths_.end(), static_cast<double>(samples)) != lengths_.end();
}

}  // namespace twiddle::bench
