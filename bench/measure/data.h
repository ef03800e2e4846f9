// The values that kernels are given. They depend on the problem and the seed alone.
#pragma once

#include <cstdint>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::bench {

class InputSamples;

/// Uniform between -1 and 1. That includes the imaginary parts which a one-dimensional irfft must ignore.
template <class T>
std::vector<T> noise_input(const Problem& problem, std::uint64_t seed);

/// Noise that keeps the problem's promises: symmetric taps, a positive definite matrix.
template <class T>
std::vector<T> noise_operand(const Problem& problem, std::uint64_t seed);

/// The first samples of a recording. Very large or small ones are scaled by a power of two, since overflow
/// and underflow would be blamed on the kernel.
template <class T>
std::vector<T> recorded_input(const Problem& problem, const InputSamples& samples);

}  // namespace twiddle::bench
