#include "bench/problems/dice.h"

#include <bit>

#include "bench/problems/measures.h"

namespace twiddle::bench {

std::size_t Dice::power_of_two(std::size_t least, std::size_t most) {
  return least << below(std::bit_width(most / least));
}

std::size_t Dice::any_length(std::size_t least, std::size_t most) {
  // An octave, then a place in it, which is kept with a chance that falls from 1 to 1/2 across the octave.
  while (true) {
    const std::size_t octave = power_of_two(std::bit_floor(least), std::bit_floor(most));
    const std::size_t n = octave + below(octave);
    if (n >= least && n <= most && below(n) < octave) return n;
  }
}

std::size_t Dice::smooth_length(std::size_t least, std::size_t most) {
  const std::size_t n = any_length(least, most);
  for (std::size_t distance = 0;; ++distance) {
    if (is_smooth(n + distance, 7)) return n + distance;
    if (is_smooth(n - distance, 7)) return n - distance;
  }
}

}  // namespace twiddle::bench
