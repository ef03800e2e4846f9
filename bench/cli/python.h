// Runs the Python package that draws reports and plots.
#pragma once

#include <string>
#include <vector>

#include "bench/support/exit_status.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {

/// Calls main(arguments) of the module twiddle_report.MODULE, which prints the cause of any failure itself.
/// Uses $TWIDDLE_PYTHON, or else the first python3 that can import what the package needs. Throws
/// UsageError, saying what to install, if there is none.
ExitStatus run_python_module(const std::string& module, const std::vector<std::string>& arguments);

}  // namespace twiddle::bench
