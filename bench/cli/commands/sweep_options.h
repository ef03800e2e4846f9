// The options that `run`, `check` and `count` share.
#pragma once

#include "bench/cli/command_line.h"
#include "bench/problems/settings.h"

namespace twiddle::bench {

/// Gives the command its options and its action. `examples` ends its help, before the forms of a problem.
void define_sweep_command(Command& command, Mode mode, const std::string& examples);

}  // namespace twiddle::bench
