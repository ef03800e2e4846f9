// The values that kernels are given. They depend on the problem and the seed alone.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "twiddle/problem.h"

namespace twiddle::bench {

/// The first so many real scalars of a user's signal, taken as complex values or as real ones.
using RecordedSamples = std::function<std::vector<double>(std::size_t scalars, bool complex)>;

/// Uniform between -1 and 1. That includes the imaginary parts which a one-dimensional irfft must ignore.
template <class T>
std::vector<T> noise_input(const Problem& problem, std::uint64_t seed);

/// Noise that keeps the problem's promises: symmetric taps, a positive definite or invertible matrix.
template <class T>
std::vector<T> noise_operand(const Problem& problem, std::uint64_t seed);

enum class Input { noise, recording, silence, constant, impulse };

/// Silence, a constant or an impulse.
template <class T>
std::vector<T> pattern_input(const Problem& problem, Input pattern);

/// The first samples of a recording, at their own amplitude wherever the precision has room for the answer.
/// Otherwise they are scaled by a power of two, since overflow and underflow would be blamed on the kernel.
template <class T>
std::vector<T> recorded_input(const Problem& problem, const RecordedSamples& samples);

/// What a user should know of recorded_input: that it was scaled, or holds subnormal numbers. Else "".
std::string recording_note(const Problem& problem, const RecordedSamples& samples);

}  // namespace twiddle::bench
