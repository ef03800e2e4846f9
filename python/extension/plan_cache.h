// Executes problems with plans that are kept for the next call. Call everything here with the GIL: it is the
// cache's lock, which a fork therefore never leaves held. It is released for planning and for long
// executions.
#pragma once

#include <cstddef>
#include <string_view>

#include "twiddle/kernel.h"

namespace twiddle::python {

inline constexpr std::size_t most_cached_plans = 64;
inline constexpr std::size_t most_cached_bytes = std::size_t{512} << 20;  ///< The newest plan stays anyway.

/// The built-in kernel of that name, or the default for "".
const Kernel& kernel_named(std::string_view name, const Problem& problem);

/// The arrays hold the problem's precision. `values` is their size, which decides whether to release the GIL.
void execute_cached(const Problem& problem, std::string_view kernel, const void* in, const void* operand,
                    void* out, std::size_t values);

std::size_t cached_plans();
std::size_t cached_bytes();
void clear_cached_plans();

}  // namespace twiddle::python
