// Every IPP transform lives in three blocks that its caller allocates.
#pragma once

#include <ipp.h>

#include "reference/aligned.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {

/// Warnings are positive.
inline void require_ipp(IppStatus status) { require(status >= ippStsNoErr); }

struct IppMemory {
  /// Allocates what `get_size(arguments..., &spec, &setup, &work)` asks for.
  template <class GetSize, class... Arguments>
  void allocate(GetSize get_size, Arguments... arguments) {
    int spec_bytes = 0;
    int setup_bytes = 0;
    int work_bytes = 0;
    require_ipp(get_size(arguments..., &spec_bytes, &setup_bytes, &work_bytes));
    spec = block(spec_bytes);
    setup = block(setup_bytes);
    work = block(work_bytes);
  }

  static reference::AlignedArray<Ipp8u> block(int bytes) {
    require(bytes >= 0);
    return reference::aligned_array<Ipp8u>(static_cast<std::size_t>(bytes));
  }

  template <class Spec>
  Spec* spec_as() const {
    return reinterpret_cast<Spec*>(spec.get());
  }

  reference::AlignedArray<Ipp8u> spec;
  reference::AlignedArray<Ipp8u> setup;  ///< Needed only while planning.
  reference::AlignedArray<Ipp8u> work;
};

template <class T>
using IppComplex = std::conditional_t<std::is_same_v<T, float>, Ipp32fc, Ipp64fc>;

inline std::size_t scalar_bytes(const twiddle_problem& p) {
  return static_cast<std::size_t>(p.precision / 8);
}

/// IPP's sizes and steps are ints, in bytes.
inline const char* ipp_size_refusal(const twiddle_problem* p) {
  const Steps steps = signal_steps(*p);
  return std::max(steps.in, steps.out) * scalar_bytes(*p) >= std::size_t{1} << 30
             ? "takes under 1 GiB a signal"
             : nullptr;
}

/// Where IPP pads an array to transform it, it asks for up to 25 times the array's bytes. Its size queries
/// for convolutions and images wrap around past 2 GiB, with no error, so they must not get near that.
inline const char* ipp_padding_refusal(std::size_t array_bytes) {
  return array_bytes >= std::size_t{1} << 26 ? "needs a workspace whose size IPP cannot state" : nullptr;
}

inline const char* ipp_image_refusal(const twiddle_problem* p) {
  if (p->rows == 0) return ipp_size_refusal(p);
  if (p->precision != 32) return "does two dimensions in f32 only";
  const char* reason = ipp_padding_refusal(std::max(p->rows, p->n) * sizeof(Ipp32fc));
  return reason != nullptr ? reason : ipp_size_refusal(p);
}

inline IppiSize image_size(const twiddle_problem& p) {
  return {static_cast<int>(p.n), static_cast<int>(p.rows)};
}

}  // namespace twiddle::peers
