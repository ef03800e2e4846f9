// Ctrl-C and its like end a sweep in good order.
#pragma once

namespace twiddle::bench {

/// From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE only make interrupted() true.
void catch_interruptions();

/// For a worker, which its supervisor stops: a signal to the whole group must not look like a crash.
void ignore_interruptions();

bool interrupted();

/// Ends the process by the signal that came, so that a shell's loop or `make` stops too.
[[noreturn]] void end_by_interruption();

}  // namespace twiddle::bench
