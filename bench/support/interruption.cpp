#include "bench/support/interruption.h"

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace twiddle::bench {
namespace {

constexpr std::array<int, 4> interrupting_signals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

volatile std::sig_atomic_t caught_signal = 0;

void note_signal(int signal) { caught_signal = signal; }

}  // namespace

void catch_interruptions() {
  for (const int signal : interrupting_signals) {
    const bool was_ignored = std::signal(signal, note_signal) == SIG_IGN;
    if (was_ignored && signal == SIGHUP) std::signal(signal, SIG_IGN);  // As nohup asked.
  }
}

void ignore_interruptions() {
  for (const int signal : interrupting_signals) std::signal(signal, SIG_IGN);
}

bool interrupted() { return caught_signal != 0; }

void end_by_interruption() {
  const int signal = caught_signal;
  std::fflush(nullptr);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  std::_Exit(128 + signal);
}

}  // namespace twiddle::bench
