// The recent samples of a stream, kept so that they and the new ones lie in one piece.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kernels/stream/sections.h"

namespace twiddle {

/// Lengths are in scalars. New samples are appended, and only when the room is used up do the last ones move
/// back to the start.
template <class T>
class DelayLine {
 public:
  /// Keeps `past` scalars, and appends up to `piece` at a time.
  DelayLine(std::size_t past, std::size_t piece)
      : past_(past),
        kept_(whole_lines(past)),
        piece_(piece),
        room_(whole_lines(std::max({piece, kept_, least_room}))) {}

  std::size_t state_length() const { return cursor_length + kept_ + room_; }

  /// Calls filter(oldest, at, count) until in[0..length) is covered. `oldest` points to the `past` scalars
  /// before in[at], which in[at..at + count) follows. Far enough into a long call, that is `in` itself.
  template <class Filter>
  void feed(const T* in, std::size_t length, T* state, const Filter& filter) const {
    T* const line = state + cursor_length;
    auto used = load_cursor<std::size_t>(state);
    for (std::size_t at = 0; at < length;) {
      if (at > kept_) {
        filter(in + (at - past_), at, length - at);
        std::copy_n(in + (length - kept_), kept_, line);
        used = 0;
        break;
      }
      const std::size_t count = std::min(length - at, piece_);
      if (used + count > room_) {
        std::copy_n(line + used, kept_, line);
        used = 0;
      }
      std::copy_n(in + at, count, line + kept_ + used);
      filter(line + (kept_ - past_) + used, at, count);
      used += count;
      at += count;
    }
    store_cursor(used, state);
  }

 private:
  static constexpr std::size_t least_room = 1024;

  std::size_t past_;
  std::size_t kept_;
  std::size_t piece_;
  std::size_t room_;
};

}  // namespace twiddle
