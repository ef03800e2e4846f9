// Rearranging the channels and frames of a signal.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

/// Gives a real signal zero imaginary parts.
void make_complex(Signal& signal);

/// Makes each two real channels the parts of a complex one, without names. Others are a usage error.
void pair_channels(Signal& signal);

/// "200 complex samples of 2 channels at 1000 Hz".
std::string describe(const Signal& signal, std::optional<std::size_t> frames = std::nullopt);

/// Lets `change` work on a real signal, in which a complex channel has become two.
void on_real_parts(Signal& signal, const std::function<void(Signal&)>& change);

/// Scales all channels alike, so that the largest magnitude is 1. Returns the factor, which is 1 for silence.
double normalize(Signal& signal);

/// With "channel2" for one that has none.
std::vector<std::string> channel_names(const Signal& signal);

/// `whole` has no channels yet, or is like `block`. Exceeding max_signal_scalars is a usage error.
void append_frames(Signal& whole, Signal block);

/// Says so on standard error if there are so many short channels that rows were probably meant.
void warn_if_transposed(const Signal& signal);

}  // namespace twiddle::bench
