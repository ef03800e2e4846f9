#include "bench/signals/files/channels.h"

#include <algorithm>
#include <cmath>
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

void pair_channels(Signal& signal) {
  if (signal.complex) reject("--iq pairs real channels, and these are complex already");
  if (signal.channels.size() % 2 != 0)
    reject("--iq takes an even number of channels, not {}", signal.channels.size());
  std::vector<std::vector<double>> pairs(signal.channels.size() / 2,
                                         std::vector<double>(2 * signal.frames()));
  for (std::size_t c = 0; c < signal.channels.size(); ++c) {
    for (std::size_t i = 0; i < signal.frames(); ++i) pairs[c / 2][2 * i + c % 2] = signal.channels[c][i];
  }
  signal.channels = std::move(pairs);
  signal.complex = true;
  signal.names.clear();
}

std::string describe(const Signal& signal, std::optional<std::size_t> frames) {
  const std::size_t count = frames.value_or(signal.frames());
  std::string text =
      fmt::format("{} {}sample{}", count, signal.complex ? "complex " : "", count == 1 ? "" : "s");
  if (signal.channels.size() > 1) text += fmt::format(" of {} channels", signal.channels.size());
  return signal.rate == 0 ? text : fmt::format("{} at {:.10g} Hz", text, signal.rate);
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

double normalize(Signal& signal) {
  double peak = 0;
  for (const std::vector<double>& channel : signal.channels) {
    for (std::size_t i = 0; i < channel.size(); i += signal.width()) {
      peak = std::max(peak, signal.complex ? std::hypot(channel[i], channel[i + 1]) : std::abs(channel[i]));
    }
  }
  if (peak == 0) return 1;
  for (std::vector<double>& channel : signal.channels) {
    for (double& value : channel) value /= peak;
  }
  return 1 / peak;
}

std::vector<std::string> channel_names(const Signal& signal) {
  std::vector<std::string> names = signal.names;
  names.resize(signal.channels.size());
  for (std::size_t c = 0; c < names.size(); ++c) {
    if (names[c].empty()) names[c] = fmt::format("channel{}", c + 1);
  }
  return names;
}

void append_frames(Signal& whole, Signal block) {
  if (whole.channels.empty()) {
    whole = std::move(block);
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
  print_diagnostic(
      fmt::format("columns are channels, so this is {} channels of {} samples; give --transpose if the rows "
                  "are the signals",
                  signal.channels.size(), signal.frames()));
}

}  // namespace twiddle::bench
