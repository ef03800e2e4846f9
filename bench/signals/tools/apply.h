// Computing any problem on a user's signal.
#pragma once

#include <optional>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/kernel_choice.h"
#include "twiddle/problem.h"

namespace twiddle::bench {

/// Takes the sizes that `problem` leaves at 0 from the data, and computes on each channel, or on the whole
/// matrix if the problem has two dimensions or `as_matrix` is set. An array of more dimensions, or a
/// problem with more or with axes, is transformed as one. Data that do not fit are a usage error.
Signal apply_problem(const KernelChoice& choice, Problem problem, Signal input, std::optional<Signal> operand,
                     bool as_matrix);

/// Whether the columns of the data make up one array, rather than a signal each.
bool takes_matrices(const Problem& problem, bool as_matrix);

/// The samples, real or complex, that a problem takes in all.
std::size_t input_frames(const Problem& problem);

/// How many results there are when each channel meets its own operand, or one of either meets all the others.
std::size_t paired_channel_count(const Signal& input, const Signal& operand);

}  // namespace twiddle::bench
