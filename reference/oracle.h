// The answer that every kernel is checked against. It shares no code with the kernels.
#pragma once

#include <span>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::reference {

/// The output of a valid problem, with all its options, in long double. Takes about n log n for
/// all but toeplitz_solve and filter_fit, which are quadratic in the unknowns. Throws std::domain_error if
/// their matrix is not positive definite, or a circulant is singular. Arrays of the wrong length throw
/// std::invalid_argument. They are packed, whatever strides the problem has.
std::vector<long double> oracle(const Problem& problem, std::span<const long double> input,
                                std::span<const long double> operand = {});

/// The same for float or double. A transform's input is not copied, so a transform needs little memory beyond
/// its answer; irfft of several axes needs as much again.
template <class T>
std::vector<long double> oracle_of(const Problem& problem, std::span<const T> input,
                                   std::span<const T> operand = {});

/// For the solvers' kinds, whose answers are judged by how well they satisfy the system:
/// the normwise relative residual of `solution`, which a stable solver keeps near epsilon at any condition.
/// Takes about n log n, and is NaN if the solution is not finite.
long double solver_residual(const Problem& problem, std::span<const long double> input,
                            std::span<const long double> operand, std::span<const long double> solution);

}  // namespace twiddle::reference
