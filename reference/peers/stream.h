// What the peers' streams share. Each method is an entry of its own, and the program keeps the quickest: see
// reference/plugins/peer_streams.h.
#pragma once

#include "reference/peers/peer.h"

namespace twiddle::peers {

struct PeerStream : PeerPlan {
  virtual void reset() = 0;
  virtual void process(const void* in, void* out, std::size_t count) = 0;
};

/// As peer_kernel, for a planner that returns a PeerStream.
template <class Planner>
twiddle_kernel peer_stream_kernel(const PeerLibrary& library, twiddle_kernel entry, Planner planner) {
  entry.options |= TWIDDLE_STREAMS;
  entry.reset = [](void* handle) { static_cast<PeerStream&>(plan_at(handle)).reset(); };
  entry.process_block = [](void* handle, const void* in, void* out, std::size_t count) {
    static_cast<PeerStream&>(plan_at(handle)).process(in, out, count);
  };
  return peer_kernel(library, entry, planner);
}

}  // namespace twiddle::peers
