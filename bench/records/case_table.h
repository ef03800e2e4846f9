// The cases of a sweep as one table, for spreadsheets and for pages. Unlike JSON it cannot be read back.
#pragma once

#include <string>
#include <vector>

#include "bench/records/case.h"

namespace twiddle::bench {

std::string cases_as_csv(const std::vector<ProblemCases>& problems);

/// For reading: with units, and without the columns that no case fills.
std::string cases_as_markdown(const std::vector<ProblemCases>& problems);

}  // namespace twiddle::bench
