#include "bench/signals/files/binary_number.h"

#include <bit>
#include <cmath>

namespace twiddle::bench {
namespace {

double half_to_double(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  const double size = exponent == 31  ? HUGE_VAL
                      : exponent == 0 ? std::ldexp(fraction, -24)
                                      : std::ldexp(1024 + fraction, exponent - 25);
  return (bits >> 15) != 0 ? -size : size;
}

}  // namespace

std::uint64_t load_bits(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

double BinaryType::load(std::string_view array, std::size_t index) const {
  const std::uint64_t bits = load_bits(array.substr(index * bytes, bytes), big_endian);
  if (kind == 'u') return static_cast<double>(bits);
  if (kind == 'i') {
    const std::size_t unused = 64 - 8 * bytes;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }
  if (bytes == 2) return half_to_double(bits);
  return bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits)) : std::bit_cast<double>(bits);
}

std::vector<double> BinaryType::load_all(std::string_view array) const {
  std::vector<double> values(array.size() / bytes);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = load(array, i);
  return values;
}

}  // namespace twiddle::bench
