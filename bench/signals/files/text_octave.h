// Octave's text format, in which comments name each variable and give its type.
#pragma once

#include <vector>

#include "bench/signals/files/array.h"
#include "bench/signals/files/text_lines.h"

namespace twiddle::bench {

bool is_octave_text(const TextLines& lines);

/// Those that hold numbers.
std::vector<NumberArray> octave_variables(const TextLines& lines);

}  // namespace twiddle::bench
