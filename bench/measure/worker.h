// The worker: the one place where `run`, `check`, `count`, `list` and `compare` execute a kernel.
#pragma once

#include "bench/measure/workload.h"
#include "bench/problems/catalog.h"

namespace twiddle::bench {

/// The reason in a reply that says so.
inline constexpr const char* out_of_memory = "ran out of memory";

/// Answers the queries on standard input, starting with `hello`, until it ends.
void serve_standard_input();

/// The same for a worker that was forked with all that `hello` would tell it.
void serve_socket(int socket, const Catalog& catalog, const WorkloadOptions& options);

}  // namespace twiddle::bench
