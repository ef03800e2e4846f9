// Rearranging the channels and frames of a signal.
#pragma once

#include <functional>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

/// Gives a real signal zero imaginary parts.
void make_complex(Signal& signal);

/// Lets `change` work on a real signal, in which a complex channel has become two.
void on_real_parts(Signal& signal, const std::function<void(Signal&)>& change);

/// `whole` has no channels yet, or is like `block`. Exceeding max_signal_scalars is a usage error.
void append_frames(Signal& whole, const Signal& block);

/// Says so on standard error if there are so many short channels that rows were probably meant.
void warn_if_transposed(const Signal& signal);

}  // namespace twiddle::bench
