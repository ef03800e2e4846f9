// Streams by IPP's FIR filter, which hands its delay line from one call to the next.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "reference/peers/ipp/conv.h"
#include "reference/peers/stream.h"

namespace twiddle::peers {

template <class Value>
class IppStream final : public PeerStream {
 public:
  IppStream(const twiddle_problem& p, IppAlgType method)
      : taps_(p.taps),
        delay_(reference::aligned_array<Value>(taps_)),
        next_delay_(reference::aligned_array<Value>(taps_)) {
    description = "ippsFIRSR, " + ipp_method_name(method);
    const auto taps = static_cast<int>(taps_);
    int spec_bytes = 0;
    int work_bytes = 0;
    require_ipp(ippsFIRSRGetSize(taps, Names::type, &spec_bytes, &work_bytes));
    memory_.spec = IppMemory::block(spec_bytes);
    memory_.work = IppMemory::block(work_bytes);
    require_ipp(Names::init(static_cast<const Value*>(p.fixed_operand), taps, method, spec()));
  }

  void reset() override { std::fill_n(delay_.get(), taps_, Value{}); }

  void process(const void* in, void* out, std::size_t count) override {
    Names::filter(static_cast<const Value*>(in), static_cast<Value*>(out), static_cast<int>(count), spec(),
                  delay_.get(), next_delay_.get(), memory_.work.get());
    std::swap(delay_, next_delay_);
  }

 private:
  using Names = IppFirNames<Value>;

  auto* spec() const { return memory_.spec_as<typename Names::Spec>(); }

  std::size_t taps_;
  reference::AlignedArray<Value> delay_, next_delay_;
  IppMemory memory_;
};

inline const char* ipp_stream_refusal(const twiddle_problem* p) {
  if (const char* reason = ipp_size_refusal(p)) return reason;
  return ipp_padding_refusal(p->operand_length * scalar_bytes(*p));
}

/// The FFT method has no partitions: even a short block takes transforms of a few times the taps. The direct
/// one runs on full vectors, so its operations count for less.
template <IppAlgType method>
double ipp_stream_work(const twiddle_problem* p) {
  const auto scalars = static_cast<double>(p->input_length);
  const auto taps = static_cast<double>(p->taps);
  if (method == ippAlgDirect) return scalars * static_cast<double>(p->operand_length) / 4;
  return 3 * scalars * std::max(1.0, taps / static_cast<double>(std::min(p->block, p->n))) *
         std::log2(4 * taps);
}

template <IppAlgType method>
twiddle_kernel ipp_stream_kernel(const PeerLibrary& library) {
  return peer_stream_kernel(
      library,
      {.options = TWIDDLE_COMPLEX_CONV,
       .refusal = ipp_stream_refusal,
       .work = ipp_stream_work<method>,
       .summary = "Intel IPP's FIR filter with its delay line: direct or by FFT, whichever is quicker"},
      []<class T>(const twiddle_problem& p) -> PeerPlanPtr {
        if (p.complex_conv != 0) return std::make_unique<IppStream<IppComplex<T>>>(p, method);
        return std::make_unique<IppStream<T>>(p, method);
      });
}

}  // namespace twiddle::peers
