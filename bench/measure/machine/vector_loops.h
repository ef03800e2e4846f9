// Loops that do nothing but add or copy, in the widest vectors that this CPU has.
#pragma once

#include <cstddef>

namespace twiddle::bench {

/// Returns how many additions of two floats it did.
std::size_t add_vectors(std::size_t steps);

/// The arrays are aligned to 64 bytes, and `length` is a multiple of 256.
void copy_vectors(const float* from, float* to, std::size_t length);

}  // namespace twiddle::bench
