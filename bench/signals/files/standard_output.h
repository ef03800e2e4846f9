// Standard output, kept free of what a plugin or a library prints.
#pragma once

#include <string_view>

namespace twiddle::bench {

/// From now on, whatever this process prints goes to standard error, and only data_output() reaches standard
/// output. Open output files first, since their names may lead to standard output.
void divert_prints();

/// A descriptor of the standard output that the program was started with.
int data_output();

/// Writes there. Failure is a usage error.
void print_data(std::string_view text);

}  // namespace twiddle::bench
