// The whole of `run`, `check`, `count` or `list PROBLEM`, once the arguments are read.
#pragma once

#include "bench/support/exit_status.h"
#include "bench/support/usage_error.h"
#include "bench/sweep/settings.h"

namespace twiddle::bench {

/// Finds whatever is wrong with the request before the first kernel runs, and throws for it.
ExitStatus run_sweep(const Settings& settings);

}  // namespace twiddle::bench
