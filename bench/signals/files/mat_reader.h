// MATLAB's files, of versions 4 to 7.
#pragma once

#include <string_view>
#include <vector>

#include "bench/signals/files/array.h"

namespace twiddle::bench {

/// Judges by the first few hundred bytes.
bool is_mat_file(std::string_view head);

/// The numeric arrays, with the fields of a structure as "name.field". Version 7.3 is a usage error.
std::vector<NumberArray> parse_mat(std::string_view bytes);

}  // namespace twiddle::bench
