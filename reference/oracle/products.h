// The oracle's convolutions and Toeplitz products.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::reference {

std::vector<long double> exact_conv(const Problem& problem, std::span<const long double> samples,
                                    std::span<const long double> taps);

/// `lags` runs from 1 - x.size() up, as in a toeplitz problem. Complex values are interleaved.
std::vector<long double> exact_toeplitz(std::span<const long double> lags, std::span<const long double> x,
                                        bool complex = false);

}  // namespace twiddle::reference
