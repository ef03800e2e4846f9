// Running and judging any transform kernel.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::test {

using Signal = std::vector<double>;

/// Uniform in [-1, 1), and exact in float, so that both precisions share one answer.
Signal noise(std::size_t length, std::uint64_t seed);

/// Those that kernels list, which leaves out idct and idst.
std::vector<Kind> transform_kinds();

/// The built-in kernels that accept the problem, leaving out those that would take too long for a test.
std::vector<const Kernel*> kernels_for(const Problem& problem);

/// Plans and executes in the problem's precision, on poisoned arrays that are one scalar off alignment.
/// The test fails if the plan allocates, writes outside its arrays, or changes an input that it should keep.
Signal run(const Kernel& kernel, const Problem& problem, const Signal& input);

Signal exact_output(const Problem& problem, const Signal& input);

/// In the L2 norm. Infinite if the lengths differ or a value is not finite.
double relative_error(const Signal& actual, const Signal& expected);

/// The relative error allowed: the kernel's own bound if it has one, or else (2 + log2 n) epsilons.
double error_bound(const Kernel& kernel, const Problem& problem);

/// Runs the kernel in both precisions, or in double alone at the largest sizes.
void expect_output(const Kernel& kernel, Problem problem, const Signal& input, const Signal& expected);

/// Runs every kernel that accepts the problem on noise, and returns how many there were.
std::size_t expect_all_match_oracle(const Problem& problem);

/// Calls of operator new on this thread so far.
std::size_t allocation_count();

}  // namespace twiddle::test
