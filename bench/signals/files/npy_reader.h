// NumPy's .npy format, versions 1 to 3.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// Returns the first `count` bytes of a file, or all if there are fewer.
using ReadHead = std::function<std::string(std::size_t count)>;

/// An array of booleans, integers, reals or complex numbers, in one or two dimensions. A single row is one
/// channel. The header is checked against `file_size` before the data are read.
Signal parse_npy(const ReadHead& head, std::size_t file_size, const std::string& column);

}  // namespace twiddle::bench
