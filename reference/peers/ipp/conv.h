// Convolution by IPP: ippsConvolve for a full real one, and its FIR filter for any window of any.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "reference/peers/convolution.h"
#include "reference/peers/ipp/memory.h"

namespace twiddle::peers {

inline std::string ipp_method_name(IppAlgType method) { return method == ippAlgDirect ? "direct" : "FFT"; }

template <IppAlgType method>
inline constexpr auto plan_ipp_convolve = []<class T>(const twiddle_problem& p) {
  const ConvWindow window(p);
  int bytes = 0;
  require_ipp(ippsConvolveGetBufferSize(window.samples, window.taps, by_precision<T>(ipp32f, ipp64f), method,
                                        &bytes));
  return peer_plan<T>("ippsConvolve, " + ipp_method_name(method), [window, work = IppMemory::block(bytes)](
                                                                      const T* in, const T* taps, T* out) {
    constexpr auto convolve = by_precision<T>(ippsConvolve_32f, ippsConvolve_64f);
    return convolve(in, window.samples, taps, window.taps, out, method, work.get()) >= ippStsNoErr;
  });
};

template <IppAlgType method>
const char* ipp_convolve_refusal(const twiddle_problem* p) {
  if (const char* reason = ipp_size_refusal(p)) return reason;
  if (method == ippAlgDirect) return direct_conv_refusal(p);
  // It transforms everything at once, or blocks of a few times the shorter array.
  return ipp_padding_refusal(std::min(p->n + p->taps, 4 * std::min(p->n, p->taps)) * scalar_bytes(*p));
}

template <class Value>
struct IppFirNames;

#define TWIDDLE_IPP_FIR_NAMES(suffix)                    \
  template <>                                            \
  struct IppFirNames<Ipp##suffix> {                      \
    using Spec = IppsFIRSpec_##suffix;                   \
    static constexpr IppDataType type = ipp##suffix;     \
    static constexpr auto init = ippsFIRSRInit_##suffix; \
    static constexpr auto filter = ippsFIRSR_##suffix;   \
  }
TWIDDLE_IPP_FIR_NAMES(32f);
TWIDDLE_IPP_FIR_NAMES(64f);
TWIDDLE_IPP_FIR_NAMES(32fc);
TWIDDLE_IPP_FIR_NAMES(64fc);
#undef TWIDDLE_IPP_FIR_NAMES

/// The filter gives one output a sample, after a delay line of the taps - 1 samples before them. Outputs
/// past the last sample come from filtering zeros.
template <class T, class Value>
class IppFir {
 public:
  IppFir(const twiddle_problem& p, IppAlgType method)
      : window_(p), method_(method), fixed_(p.fixed_operand != nullptr), delay_(p.taps), zeros_(p.taps) {
    int spec_bytes = 0;
    int work_bytes = 0;
    require_ipp(ippsFIRSRGetSize(window_.taps, Names::type, &spec_bytes, &work_bytes));
    memory_.spec = IppMemory::block(spec_bytes);
    memory_.work = IppMemory::block(work_bytes);
    if (fixed_) require(set_taps(static_cast<const T*>(p.fixed_operand)));
  }

  bool operator()(const T* in, const T* taps, T* out) {
    const auto* samples = reinterpret_cast<const Value*>(in);
    auto* result = reinterpret_cast<Value*>(out);
    const int within = std::clamp(window_.samples - window_.first, 0, window_.count);
    return (fixed_ || set_taps(taps)) && filter(samples, window_.first, within, result) &&
           filter(samples, window_.first + within, window_.count - within, result + within);
  }

 private:
  using Names = IppFirNames<Value>;

  bool set_taps(const T* taps) {
    return Names::init(reinterpret_cast<const Value*>(taps), window_.taps, method_, spec()) >= ippStsNoErr;
  }

  bool filter(const Value* samples, int first, int count, Value* out) {
    if (count == 0) return true;
    const int oldest = first - (window_.taps - 1);
    const int begin = std::max(oldest, 0);
    const int end = std::min(first, window_.samples);
    std::fill(delay_.begin(), delay_.end(), Value{});
    std::copy(samples + begin, samples + end, delay_.begin() + (begin - oldest));
    const Value* source = first < window_.samples ? samples + first : zeros_.data();
    return Names::filter(source, out, count, spec(), delay_.data(), nullptr, memory_.work.get()) >=
           ippStsNoErr;
  }

  auto* spec() const { return memory_.spec_as<typename Names::Spec>(); }

  ConvWindow window_;
  IppAlgType method_;
  bool fixed_;
  std::vector<Value> delay_;
  std::vector<Value> zeros_;
  IppMemory memory_;
};

template <IppAlgType method>
inline constexpr auto plan_ipp_fir = []<class T>(const twiddle_problem& p) {
  const std::string description = "ippsFIRSR, " + ipp_method_name(method);
  if (p.complex_conv != 0) return peer_plan<T>(description, IppFir<T, IppComplex<T>>(p, method));
  return peer_plan<T>(description, IppFir<T, T>(p, method));
};

template <IppAlgType method>
const char* ipp_fir_refusal(const twiddle_problem* p) {
  if (const char* reason = windowed_conv_refusal(p)) return reason;
  if (const char* reason = ipp_size_refusal(p)) return reason;
  if (const char* reason = ipp_padding_refusal(p->operand_length * scalar_bytes(*p))) return reason;
  // The direct filter sums over every tap, even where there are few samples.
  const ConvWindow window(*p);
  return method == ippAlgDirect ? direct_sums_refusal(std::min(window.taps, window.count)) : nullptr;
}

}  // namespace twiddle::peers
