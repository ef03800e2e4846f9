// Operation counts, measured by running a kernel's own source on the counting scalar.
#pragma once

#include <optional>
#include <span>

#include "twiddle/kernel.h"

namespace twiddle {

/// Whether the kernel runs on the counting scalar.
bool is_countable(const Kernel& kernel);

/// The real additions and multiplications of one execution; planning is free. `input` and `operand` hold
/// input_length and operand_length scalars. Only an iterative solver's count depends on their values.
/// If `output` is not empty, it has output_length scalars and receives what the counted run computed.
/// Throws std::invalid_argument for an invalid problem, strides or a wrong length, Unsupported if the kernel
/// declines or cannot be counted, and NumericalError as Plan::execute does.
OperationCount count_operations(const Kernel& kernel, const Problem& problem, std::span<const double> input,
                                std::span<const double> operand = {}, std::span<double> output = {});

/// The kernel's closed form for this very problem. There is none where a wrapper adds arithmetic or
/// repeats the plan, so use this rather than Kernel::closed_form, which knows nothing of the wrappers.
std::optional<ClosedForm> closed_form(const Kernel& kernel, const Problem& problem);

}  // namespace twiddle
