// Which of libsndfile's formats a signal is written in.
#pragma once

#include <sndfile.h>

#include "bench/signals/files/encoder.h"

namespace twiddle::bench {

/// Keeps the signal's depth if the container has it, and otherwise takes the container's finest and says so.
/// It is a usage error if the signal is complex, or has a rate or channels that the container cannot hold.
SF_INFO audio_format_for(const Destination& destination, const Signal& signal);

/// Bits in a sample of integer PCM or its lossless forms, and 0 for other encodings.
int integer_bits(int format);

bool is_floating_point(int format);

/// Whether the container's lengths have only 32 bits.
bool is_limited_to_4_gib(int format);

}  // namespace twiddle::bench
