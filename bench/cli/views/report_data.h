// What the report's Python is handed: the records of each run and their analysis.
#pragma once

#include <string>
#include <vector>

#include "bench/records/results.h"

namespace twiddle::bench {

/// JSON, which scripts/twiddle_report/data/model.py describes. Throws UsageError if a `focus` is given and no
/// run has ranked that kernel.
std::string report_data(const std::vector<Results>& runs, const std::string& focus);

}  // namespace twiddle::bench
