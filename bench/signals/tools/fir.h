// Convolving a stream with taps, in memory that does not grow with the stream.
#pragma once

#include <functional>

#include "bench/signals/files/reader.h"
#include "bench/signals/tools/kernel_choice.h"

namespace twiddle::bench {

/// Which part of the full convolution is the output.
enum class FirMode {
  causal,  ///< Its start, as long as the input: scipy.signal.lfilter.
  same,    ///< Its middle, as long as the input: no delay for symmetric taps.
  full,
};

/// Calls `emit` with consecutive blocks of the output, some of which may be empty.
void stream_through_taps(const KernelChoice& choice, SignalReader& input, Signal taps, FirMode mode,
                         const std::function<void(const Signal&)>& emit);

}  // namespace twiddle::bench
