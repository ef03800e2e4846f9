// Numbers as binary files store them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace twiddle::bench {

struct BinaryType {
  char kind = 'u';  ///< 'i' or 'u' for an integer of 1 to 8 bytes, or 'f' for a real of 2, 4 or 8.
  std::size_t bytes = 1;
  bool big_endian = false;

  /// The value at that index of an array.
  double load(std::string_view array, std::size_t index) const;
  std::vector<double> load_all(std::string_view array) const;
};

/// Of up to 8 bytes.
std::uint64_t load_bits(std::string_view bytes, bool big_endian);

}  // namespace twiddle::bench
