// What `list` prints.
#pragma once

#include <string>
#include <vector>

#include "bench/problems/catalog.h"
#include "bench/records/case.h"

namespace twiddle::bench {

/// The kernels by kind, the libraries behind them, absent peers, and suites. If `only` names kernels, just
/// those.
std::string catalog_listing(const Catalog& catalog, const std::vector<std::string>& only);

/// Each kernel's plan for one problem, or why it has none.
std::string plan_table(const ProblemCases& cases);

}  // namespace twiddle::bench
