#include "bench/analysis/outline.h"

#include <bit>
#include <span>

#include "bench/problems/measures.h"
#include "bench/support/text.h"

namespace twiddle::bench {

Outline outline_of(const Problem& problem) {
  const std::vector<std::string> words = split(to_string(problem), ':');
  const Shape shape = shape_of(problem);
  Outline outline{{shape.begin(), shape.end()}};
  for (const std::string& word : std::span(words).subspan(3)) {
    if (word.starts_with("taps=")) {
      for (const std::string& length : split(word.substr(word.find('=') + 1), 'x')) {
        outline.taps.push_back(parse_whole_number(length).value_or(0));
      }
    } else if (!word.starts_with("block=")) {
      outline.options.push_back(word);
    }
  }
  return outline;
}

bool is_prime_size(std::size_t n) {
  for (std::size_t factor = 2; factor * factor <= n; ++factor) {
    if (n % factor == 0) return false;
  }
  return n > 1;
}

const char* size_class(std::size_t n) {
  if (std::popcount(n) <= 1) return powers_of_two;
  if (is_smooth(n, 13)) return smooth_sizes;
  return is_prime_size(n) ? "primes" : "sizes with a large factor";
}

}  // namespace twiddle::bench
