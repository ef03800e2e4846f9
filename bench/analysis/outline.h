// What of a problem decides which others it may be compared with.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::bench {

/// A problem's lengths, and all else that it spells after its precision but for a stream's block.
struct Outline {
  std::vector<std::size_t> sizes;
  std::vector<std::size_t> taps;
  std::vector<std::string> options;
};

Outline outline_of(const Problem& problem);

inline constexpr const char* powers_of_two = "powers of two";
inline constexpr const char* smooth_sizes = "smooth sizes";

bool is_prime_size(std::size_t n);

/// Each class of transform size calls for other algorithms: "powers of two", "smooth sizes" (no prime
/// factor above 13), "primes" or "sizes with a large factor".
const char* size_class(std::size_t n);

}  // namespace twiddle::bench
