// The numbers in a problem: 1024, 2^20, 1000,1009, 8..32768, 1..3000+1, 512x512. Mistakes throw UsageError.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "twiddle/layout.h"

namespace twiddle::bench {

/// Numbers and ranges, separated by commas. `what` names them in messages.
std::vector<std::size_t> parse_sweep(const std::string& text, const std::string& what);

/// The same with any number of dimensions: 512x512, 8x8x8..64x64x64 (in step), 16x8..64 (each on its own).
std::vector<Shape> parse_shapes(const std::string& text);

/// Refuses more than max_problems.
void require_sweep_length(std::size_t length);

}  // namespace twiddle::bench
