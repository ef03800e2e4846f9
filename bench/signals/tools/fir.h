// Convolving a stream with taps, in memory that does not grow with the stream.
#pragma once

#include <functional>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/kernel_choice.h"

namespace twiddle::bench {

/// Which part of the full convolution is the output.
enum class FirMode {
  causal,  ///< Its start, as long as the input: scipy.signal.lfilter.
  same,    ///< Its middle, as long as the input: no delay for symmetric taps.
  full,
};

/// Gives up to that many further frames, as SignalReader::read does.
using ReadFrames = std::function<Signal(std::size_t most_frames)>;

/// Calls `emit` with consecutive blocks of the output, some of which may be empty.
void stream_through_taps(const KernelChoice& choice, const ReadFrames& read, Signal taps, FirMode mode,
                         const std::function<void(Signal&)>& emit);

}  // namespace twiddle::bench
