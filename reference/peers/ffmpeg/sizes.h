// Which sizes a version of libavutil computes rightly, and which of them quickly. Found by trying FFmpeg
// 5.1, 6.1, 7.1 and 8.1, whose libavutil is 57.28, 58.29, 59.39 and 60.26.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <utility>

#include "reference/peers/request.h"

namespace twiddle::peers {

inline bool is_mdct(const twiddle_problem& p) { return is(p.kind, "mdct") || is(p.kind, "imdct"); }

class FfmpegSizes {
 public:
  FfmpegSizes(int major, int minor) : version_(major, minor) {}

  const char* refusal(const twiddle_problem& p) const {
    if (p.n >= std::size_t{1} << 29) return "indexes with 32 bits";
    if (is_real_dft(p) && p.n % 4 != 0) return "needs a multiple of 4";
    if (!is_mdct(p)) return nullptr;
    if (p.n % 2 != 0) return "needs an even size";
    if (is_inverse(p) && p.n == 4 && p.precision == 32) return "crashes or errs at this size";
    if (!splits_any_size()) return nullptr;
    if (p.n % 4 != 0) return "needs a multiple of 4 in this version, which errs at many other sizes";
    // The MDCT takes one short factor itself, and loses track of the order of the others.
    const OddPart odd(p.n);
    const bool errs = odd.short_factors >= 2 && (is_inverse(p) || odd.short_factors > 2 || odd.rest > 1);
    return errs ? "is wrong at this size in this version" : nullptr;
  }

  /// The length of the plain sums that FFmpeg falls back on, or 0 if it needs none.
  std::size_t plain_terms(const twiddle_problem& p) const {
    const std::size_t points = complex_points(p);
    const std::size_t power_of_two = std::size_t{1} << std::countr_zero(points);
    const std::size_t by_definition = is_mdct(p) ? 2 * p.n : points;
    const OddPart odd(points);
    if (!splits_any_size()) {
      const bool fast = odd.short_factors <= 1 && odd.rest == 1 && power_of_two >= 2 &&
                        power_of_two <= largest_power_of_two();
      return fast ? 0 : by_definition;
    }
    const std::size_t terms =
        std::max(odd.longest_sum, power_of_two > largest_power_of_two() ? power_of_two : 0);
    return terms == points ? by_definition : terms;
  }

  /// For one signal.
  double work(const twiddle_problem& p) const {
    const auto n = static_cast<double>(p.n);
    const std::size_t terms = plain_terms(p);
    const double cost_of_a_term = splits_any_size() && terms <= 1024 ? 8 : 50;  // A table, or cos and sin.
    return 5 * n * std::log2(n + 1) +
           cost_of_a_term * static_cast<double>(terms * std::max(terms, complex_points(p)));
  }

 private:
  /// FFmpeg has code for 3, 5, 7, 9 and 15 points, which it uses where they are coprime to all else.
  struct OddPart {
    explicit OddPart(std::size_t n) {
      bool has_3 = false;
      bool rough = false;
      for (const std::size_t power : prime_powers(n >> std::countr_zero(n))) {
        if (power > 9) {
          rest *= power;
          rough = rough || prime_factors(power).front() > 7;
          longest_sum = rough ? rest : std::max(longest_sum, power);
        } else if (power != 5 || !has_3) {  // Or they make one factor of 15.
          ++short_factors;
        }
        has_3 = has_3 || power == 3;
      }
    }

    int short_factors = 0;
    std::size_t rest = 1;
    std::size_t longest_sum = 0;
  };

  static std::size_t complex_points(const twiddle_problem& p) {
    return is_real_dft(p) || is_mdct(p) ? p.n / 2 : p.n;
  }

  /// Into coprime factors. Before FFmpeg 6 there was one short factor and a power of two, or no split at all.
  bool splits_any_size() const { return version_.first >= 58; }

  std::size_t largest_power_of_two() const {
    return std::size_t{1} << (version_ >= std::pair(58, 29) && version_ < std::pair(60, 26) ? 21 : 17);
  }

  std::pair<int, int> version_;
};

}  // namespace twiddle::peers
