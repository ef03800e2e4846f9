// What the peers' stock convolutions share. Each method is an entry of its own, and the program keeps the
// quickest: see reference/conv/peer_convolution.h.
#pragma once

#include <algorithm>

#include "reference/peers/peer.h"

namespace twiddle::peers {

/// The part of the full convolution that a mode keeps, in values.
struct ConvWindow {
  explicit ConvWindow(const twiddle_problem& p)
      : samples(static_cast<int>(p.n)),
        taps(static_cast<int>(p.taps)),
        count(static_cast<int>(p.output_length / (p.complex_conv != 0 ? 2 : 1))) {
    if (is(p.mode, "same")) first = (taps - 1) / 2;
    if (is(p.mode, "valid")) first = std::min(samples, taps) - 1;
  }

  int samples;
  int taps;
  int count;
  int first = 0;
};

inline const char* windowed_conv_refusal(const twiddle_problem* p) {
  const bool windowed = is(p->mode, "full") || is(p->mode, "same") || is(p->mode, "valid");
  return windowed ? nullptr : "does full, same and valid convolution only";
}

/// Plain sums of more terms than this cannot beat transforms, and even one trial of them takes long.
inline const char* direct_sums_refusal(int terms) {
  return terms > 512 ? "is slow with so many taps" : nullptr;
}

inline const char* direct_conv_refusal(const twiddle_problem* p) {
  const ConvWindow window(*p);
  const char* reason = windowed_conv_refusal(p);
  return reason != nullptr ? reason
                           : direct_sums_refusal(std::min({window.samples, window.taps, window.count}));
}

}  // namespace twiddle::peers
