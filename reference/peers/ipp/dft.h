// IPP's DFTs: its FFT functions at powers of two, its DFT functions elsewhere. In one dimension, the CCS
// layout of its real transforms is Twiddle's own.
#pragma once

#include <bit>
#include <utility>

#include "reference/peers/ipp/memory.h"
#include "reference/peers/packed_image.h"

namespace twiddle::peers {

template <class Value>
struct IppDftNames;

#define TWIDDLE_IPP_DFT_NAMES(Value, domain, forward, inverse, suffix)         \
  template <>                                                                  \
  struct IppDftNames<Value> {                                                  \
    using FftSpec = IppsFFTSpec_##domain##_##suffix;                           \
    using DftSpec = IppsDFTSpec_##domain##_##suffix;                           \
    static constexpr auto fft_size = ippsFFTGetSize_##domain##_##suffix;       \
    static constexpr auto fft_init = ippsFFTInit_##domain##_##suffix;          \
    static constexpr auto fft = ippsFFTFwd_##forward##_##suffix;               \
    static constexpr auto ifft = ippsFFTInv_##inverse##_##suffix;              \
    static constexpr auto fft_in_place = ippsFFTFwd_##forward##_##suffix##_I;  \
    static constexpr auto ifft_in_place = ippsFFTInv_##inverse##_##suffix##_I; \
    static constexpr auto dft_size = ippsDFTGetSize_##domain##_##suffix;       \
    static constexpr auto dft_init = ippsDFTInit_##domain##_##suffix;          \
    static constexpr auto dft = ippsDFTFwd_##forward##_##suffix;               \
    static constexpr auto idft = ippsDFTInv_##inverse##_##suffix;              \
  }
TWIDDLE_IPP_DFT_NAMES(Ipp32f, R, RToCCS, CCSToR, 32f);
TWIDDLE_IPP_DFT_NAMES(Ipp64f, R, RToCCS, CCSToR, 64f);
TWIDDLE_IPP_DFT_NAMES(Ipp32fc, C, CToC, CToC, 32fc);
TWIDDLE_IPP_DFT_NAMES(Ipp64fc, C, CToC, CToC, 64fc);
#undef TWIDDLE_IPP_DFT_NAMES

template <class Value>
struct IppImageNames;

#define TWIDDLE_IPP_IMAGE_NAMES(Value, domain, forward, inverse, suffix)          \
  template <>                                                                     \
  struct IppImageNames<Value> {                                                   \
    using FftSpec = IppiFFTSpec_##domain##_##suffix;                              \
    using DftSpec = IppiDFTSpec_##domain##_##suffix;                              \
    static constexpr auto fft_size = ippiFFTGetSize_##domain##_##suffix;          \
    static constexpr auto fft_init = ippiFFTInit_##domain##_##suffix;             \
    static constexpr auto fft = ippiFFTFwd_##forward##_##suffix##_C1R;            \
    static constexpr auto ifft = ippiFFTInv_##inverse##_##suffix##_C1R;           \
    static constexpr auto fft_in_place = ippiFFTFwd_##forward##_##suffix##_C1IR;  \
    static constexpr auto ifft_in_place = ippiFFTInv_##inverse##_##suffix##_C1IR; \
    static constexpr auto dft_size = ippiDFTGetSize_##domain##_##suffix;          \
    static constexpr auto dft_init = ippiDFTInit_##domain##_##suffix;             \
    static constexpr auto dft = ippiDFTFwd_##forward##_##suffix##_C1R;            \
    static constexpr auto idft = ippiDFTInv_##inverse##_##suffix##_C1R;           \
    static constexpr auto dft_in_place = ippiDFTFwd_##forward##_##suffix##_C1IR;  \
    static constexpr auto idft_in_place = ippiDFTInv_##inverse##_##suffix##_C1IR; \
  }
TWIDDLE_IPP_IMAGE_NAMES(Ipp32f, R, RToPack, PackToR, 32f);
TWIDDLE_IPP_IMAGE_NAMES(Ipp32fc, C, CToC, CToC, 32fc);
#undef TWIDDLE_IPP_IMAGE_NAMES

inline int ipp_scaling(const twiddle_problem& p) {
  if (is(p.scaling, "ortho")) return IPP_FFT_DIV_BY_SQRTN;
  return is(p.scaling, "divided") ? IPP_FFT_DIV_INV_BY_N : IPP_FFT_NODIV_BY_ANY;
}

/// `function` is in place if it takes no input.
template <class T, class Value, class Function, class Spec>
PeerPlanPtr ipp_line_plan(const twiddle_problem& p, const std::string& name, Function function, Spec* spec,
                          IppMemory memory) {
  memory.setup.reset();
  return looped_plan<T>(p, name + ", " + shape(p),
                        [function, spec, memory = std::move(memory)]([[maybe_unused]] const T* in, T* out) {
                          if constexpr (std::is_invocable_v<Function, Value*, Spec*, Ipp8u*>) {
                            function(reinterpret_cast<Value*>(out), spec, memory.work.get());
                          } else {
                            function(reinterpret_cast<const Value*>(in), reinterpret_cast<Value*>(out), spec,
                                     memory.work.get());
                          }
                        });
}

/// Value is T for the real transforms, and IppComplex<T> for the complex ones.
template <class T, class Value>
PeerPlanPtr plan_ipp_line(const twiddle_problem& p) {
  using Names = IppDftNames<Value>;
  const bool inverse = is_inverse(p);
  IppMemory memory;
  if (!std::has_single_bit(p.n)) {
    const int n = static_cast<int>(p.n);
    memory.allocate(Names::dft_size, n, ipp_scaling(p), ippAlgHintNone);
    auto* spec = memory.spec_as<typename Names::DftSpec>();
    require_ipp(Names::dft_init(n, ipp_scaling(p), ippAlgHintNone, spec, memory.setup.get()));
    return ipp_line_plan<T, Value>(p, "ippsDFT", inverse ? Names::idft : Names::dft, spec, std::move(memory));
  }
  const int order = std::countr_zero(p.n);
  memory.allocate(Names::fft_size, order, ipp_scaling(p), ippAlgHintNone);
  typename Names::FftSpec* spec = nullptr;
  require_ipp(
      Names::fft_init(&spec, order, ipp_scaling(p), ippAlgHintNone, memory.spec.get(), memory.setup.get()));
  if (p.in_place != 0) {
    return ipp_line_plan<T, Value>(
        p, "ippsFFT in place", inverse ? Names::ifft_in_place : Names::fft_in_place, spec, std::move(memory));
  }
  return ipp_line_plan<T, Value>(p, "ippsFFT", inverse ? Names::ifft : Names::fft, spec, std::move(memory));
}

template <class Value, class Spec, class Apart, class InPlace>
PeerPlanPtr ipp_image_plan(const twiddle_problem& p, const std::string& name, Apart apart, InPlace in_place,
                           IppMemory memory) {
  memory.setup.reset();
  auto run = [apart, in_place, step = static_cast<int>(p.n * sizeof(Value)), memory = std::move(memory)](
                 const float* in, float* out) {
    auto* result = reinterpret_cast<Value*>(out);
    if (in == out) {
      in_place(result, step, memory.spec_as<Spec>(), memory.work.get());
    } else {
      apart(reinterpret_cast<const Value*>(in), step, result, step, memory.spec_as<Spec>(),
            memory.work.get());
    }
  };
  if constexpr (std::is_same_v<Value, float>) {
    return packed_image_plan<float>(p, name + ", " + shape(p), std::move(run));
  } else {
    return looped_plan<float>(p, name + ", " + shape(p), std::move(run));
  }
}

template <class Value>
PeerPlanPtr plan_ipp_image(const twiddle_problem& p) {
  using Names = IppImageNames<Value>;
  const bool inverse = is_inverse(p);
  IppMemory memory;
  if (std::has_single_bit(p.n) && std::has_single_bit(p.rows)) {
    using Spec = typename Names::FftSpec;
    const int across = std::countr_zero(p.n);
    const int down = std::countr_zero(p.rows);
    memory.allocate(Names::fft_size, across, down, ipp_scaling(p), ippAlgHintNone);
    require_ipp(Names::fft_init(across, down, ipp_scaling(p), ippAlgHintNone, memory.spec_as<Spec>(),
                                memory.setup.get()));
    return ipp_image_plan<Value, Spec>(p, "ippiFFT", inverse ? Names::ifft : Names::fft,
                                       inverse ? Names::ifft_in_place : Names::fft_in_place,
                                       std::move(memory));
  }
  using Spec = typename Names::DftSpec;
  memory.allocate(Names::dft_size, image_size(p), ipp_scaling(p), ippAlgHintNone);
  require_ipp(Names::dft_init(image_size(p), ipp_scaling(p), ippAlgHintNone, memory.spec_as<Spec>(),
                              memory.setup.get()));
  return ipp_image_plan<Value, Spec>(p, "ippiDFT", inverse ? Names::idft : Names::dft,
                                     inverse ? Names::idft_in_place : Names::dft_in_place, std::move(memory));
}

inline constexpr auto plan_ipp_dft = []<class T>(const twiddle_problem& p) {
  if (p.rows != 0) return is_real_dft(p) ? plan_ipp_image<Ipp32f>(p) : plan_ipp_image<Ipp32fc>(p);
  return is_real_dft(p) ? plan_ipp_line<T, T>(p) : plan_ipp_line<T, IppComplex<T>>(p);
};

inline const char* ipp_dft_refusal(const twiddle_problem* p) {
  if (p->in_place != 0 && p->rows == 0 && (!std::has_single_bit(p->n) || (is_real_dft(*p) && p->batch > 1))) {
    return "in place in one dimension, needs a power of two, and a single signal if real";
  }
  return ipp_image_refusal(p);
}

}  // namespace twiddle::peers
