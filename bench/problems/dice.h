// Random choices in whole numbers only. The standard's distributions and libm differ between libraries, and
// would give one seed different meanings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>

namespace twiddle::bench {

/// Every range includes both its ends.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : bits_(seed) {}

  std::size_t below(std::size_t limit) { return bits_() % limit; }
  bool coin() { return below(2) == 0; }

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  /// Log-uniform: n has a chance in proportion to 1/n.
  std::size_t any_length(std::size_t least, std::size_t most);

  /// The ends are powers of two.
  std::size_t power_of_two(std::size_t least, std::size_t most);

  /// The number with no factor above 7 that is nearest to any_length. The ends are such numbers.
  std::size_t smooth_length(std::size_t least, std::size_t most);

 private:
  std::mt19937_64 bits_;
};

}  // namespace twiddle::bench
