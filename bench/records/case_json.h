// A case as a member of a results file's `cases`.
#pragma once

#include "bench/records/case.h"
#include "bench/records/json.h"

namespace twiddle::bench {

/// Without its rounds. Throws UsageError, with the cause, for a field that is missing or of the wrong type.
Case case_from(const ResultsJson& object, const Problem& problem);

}  // namespace twiddle::bench
