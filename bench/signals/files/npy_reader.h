// NumPy's .npy format, versions 1 to 3.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "bench/signals/files/array.h"

namespace twiddle::bench {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// Returns the first `count` bytes of a file, or all if there are fewer.
using ReadHead = std::function<std::string(std::size_t count)>;

/// An array of booleans, integers, reals or complex numbers, which is not empty. The header is checked
/// against `file_size` before the data are read.
NumberArray parse_npy(const ReadHead& head, std::size_t file_size, std::vector<std::string>& warnings);

}  // namespace twiddle::bench
