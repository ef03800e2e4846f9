// The oracle's answers for the kinds that take no operand.
#pragma once

#include <span>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::reference {

/// T is float, double or long double.
template <class T>
std::vector<long double> exact_transform(const Problem& problem, std::span<const T> input);

}  // namespace twiddle::reference
