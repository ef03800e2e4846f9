// What the words around a table or a list say about its samples.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twiddle::bench {

class Metadata {
 public:
  /// Looks for settings such as "Sample rate: 48 kHz", "dt,0.001" or "NPTS= 4000". `where` is for messages.
  void add(std::string_view text, const std::string& where, char decimal_mark = '.');

  struct StatedRate {
    double hertz = 0;
    std::string where;
    bool explicit_name = false;  ///< "Sample rate" rather than "rate".
  };

  /// 0 Hz if none is stated, or if statements disagree, which adds a warning.
  StatedRate rate(std::vector<std::string>& warnings) const;

  bool states_length(std::size_t samples) const;

 private:
  std::vector<StatedRate> rates_;
  std::vector<double> lengths_;
};

}  // namespace twiddle::bench
