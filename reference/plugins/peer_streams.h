// A peer lists each of its ways to filter a stream as an entry, and its user would keep the quickest.
#pragma once

#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::reference {

/// The peer's kernels, with those for streams joined into one that tries them while planning.
std::vector<Kernel> with_one_stream_kernel(std::vector<Kernel> peer);

}  // namespace twiddle::reference
