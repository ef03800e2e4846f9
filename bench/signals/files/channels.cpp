#include "bench/signals/files/channels.h"

#include <algorithm>
#include <utility>

#include "bench/signals/files/errors.h"

namespace twiddle::bench {

void make_complex(Signal& signal) {
  if (signal.complex) return;
  signal.complex = true;
  for (std::vector<double>& channel : signal.channels) {
    std::vector<double> interleaved(2 * channel.size());
    for (std::size_t i = 0; i < channel.size(); ++i) interleaved[2 * i] = channel[i];
    channel = std::move(interleaved);
  }
}

void on_real_parts(Signal& signal, const std::function<void(Signal&)>& change) {
  if (!signal.complex) return change(signal);
  Signal parts{.channels = std::vector<std::vector<double>>(2 * signal.channels.size()), .rate = signal.rate};
  for (std::size_t c = 0; c < signal.channels.size(); ++c) {
    const std::vector<double> channel = std::exchange(signal.channels[c], {});
    for (std::size_t i = 0; i < channel.size(); ++i) parts.channels[2 * c + i % 2].push_back(channel[i]);
  }
  change(parts);
  signal.rate = parts.rate;
  for (std::size_t c = 0; c < signal.channels.size(); ++c) {
    for (std::size_t i = 0; i < 2 * parts.frames(); ++i)
      signal.channels[c].push_back(parts.channels[2 * c + i % 2][i / 2]);
  }
}

void append_frames(Signal& whole, const Signal& block) {
  if (whole.channels.empty()) {
    whole = block;
    return;
  }
  if ((whole.frames() + block.frames()) * block.width() * block.channels.size() > max_signal_scalars) {
    reject("the signal is above the limit of {} samples in memory", max_signal_scalars);
  }
  for (std::size_t c = 0; c < block.channels.size(); ++c) {
    whole.channels[c].insert(whole.channels[c].end(), block.channels[c].begin(), block.channels[c].end());
  }
}

void warn_if_transposed(const Signal& signal) {
  constexpr std::size_t usual_channels = 16;
  if (signal.channels.size() <= std::max(signal.frames(), usual_channels)) return;
  print_diagnostic(fmt::format(
      "columns are channels, so this is {} channels of {} samples; transpose it if the rows are the signals",
      signal.channels.size(), signal.frames()));
}

}  // namespace twiddle::bench
