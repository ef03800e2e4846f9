// What `run`, `check`, `count` and `list` do once their options are read.
#pragma once

#include "bench/problems/settings.h"
#include "bench/signals/files/signal.h"
#include "bench/support/exit_status.h"

namespace twiddle::bench {

/// `reading` is for the settings' input. Throws UsageError.
ExitStatus run_sweep(const Settings& settings, ReadOptions reading = {});

}  // namespace twiddle::bench
