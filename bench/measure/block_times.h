// How long single blocks of a stream take. docs/streams.md explains the method.
#pragma once

#include <span>
#include <vector>

#include "bench/records/case.h"
#include "twiddle/stream.h"

namespace twiddle::bench {

/// Fills in the block times and note of `record`, from a stream of its problem that repeats `input`. Throws
/// KernelFault if that stream's last outputs are wrong.
template <class T>
void time_blocks(const StreamPlan<T>& plan, std::span<const T> input, std::span<const T> taps, Case& record);

/// The same from the nanoseconds of each block of a stream. The first `settling` count only towards the
/// worst.
void summarise_blocks(std::vector<double> times, std::size_t settling, Case& record);

}  // namespace twiddle::bench
