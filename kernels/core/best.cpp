#include "kernels/core/best.h"

#include <algorithm>
#include <bit>

#include "kernels/core/numbers.h"

namespace twiddle {
namespace {

std::string_view best_complex_name(std::size_t n) {
  if (n == 1) return "split-radix";
  if (!is_prime(n)) return "cooley-tukey";
  if (n <= 7) return "winograd";
  // Rader's algorithm within itself doubles the work and the error at each level.
  return prime_factors(n - 1).back() <= 7 ? "rader" : "bluestein";
}

std::string_view best_name(Kind kind, std::size_t n) {
  switch (computed_as(kind)) {
    case Kind::fft:
    case Kind::ifft:
      return best_complex_name(n);
    case Kind::rfft:
    case Kind::irfft:
      return n % 2 == 0 ? "half-length" : "via-complex";
    case Kind::dct1:
    case Kind::dst1:
      return "mirrored";
    case Kind::mdct:
    case Kind::imdct:
      return "via-dct4";
    default:
      return "via-rfft";
  }
}

}  // namespace

const Kernel& best_kernel(Kind kind, std::size_t n) { return built_in_kernel(best_name(kind, n), kind); }

std::size_t next_fast_size(std::size_t n) {
  std::size_t best = std::bit_ceil(n);
  for (std::size_t fives = 1; fives < best; fives *= 5) {
    for (std::size_t odd = fives; odd < best; odd *= 3) {
      best = std::min(best, odd * std::bit_ceil((n + odd - 1) / odd));
    }
  }
  return best;
}

}  // namespace twiddle
