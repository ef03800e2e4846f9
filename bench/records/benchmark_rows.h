// Google Benchmark's rows: the rounds of Twiddle's cases, and all that other programs' files hold.
#pragma once

#include <string>
#include <vector>

#include "bench/records/case.h"
#include "bench/records/json.h"

namespace twiddle::bench {

/// One case for each benchmark, with its name, rounds and median. Its problem is only a size, the argument
/// that varies or else 0, and its kernel is the rest of the name. A benchmark that has only aggregates gets
/// their median or mean, and no rounds. Adds to `notes` what had to be left out.
std::vector<Case> read_benchmark_rows(const ResultsJson& rows, std::vector<std::string>& notes);

}  // namespace twiddle::bench
