// A signal before and after a filter, as the data of a plot.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

/// From and to, in the units of the plot's axis.
using TimeSpan = std::pair<double, double>;

/// JSON for scripts/twiddle_report/waveform.py. Beside the whole it shows `zoom`, or by default, if the
/// signal is long, the surroundings of its steepest step.
std::string waveform_plot_data(const std::string& source, const Signal& before, const Signal& after,
                               const std::optional<TimeSpan>& zoom);

}  // namespace twiddle::bench
