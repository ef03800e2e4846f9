// How long single blocks of a stream take. docs/streams.md explains the method.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bench/records/case.h"
#include "twiddle/stream.h"

namespace twiddle::bench {

/// A stream that repeats `input`, and what its outputs are held to.
template <class T>
struct LongStream {
  const StreamPlan<T>& plan;
  std::span<const T> input;
  std::span<const T> taps;
  std::optional<double> tolerance;  ///< Of one output, relative to their usual size. None judges nothing.
};

/// Runs the stream for as long as `time_blocks` does, and throws KernelFault if its last outputs are wrong.
/// The other checks end after n samples, and so miss a kernel that leaves out the taps beyond them.
template <class T>
void check_long_stream(const LongStream<T>& subject, const Problem& problem);

/// Fills in the block times and note of `record`. With a tolerance, it checks the last outputs too.
template <class T>
void time_blocks(const LongStream<T>& subject, Case& record);

/// The same from the nanoseconds of each block of a stream. The first `settling` count only towards the
/// worst.
void summarise_blocks(std::vector<double> times, std::size_t settling, Case& record);

}  // namespace twiddle::bench
