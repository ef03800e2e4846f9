// Intel's Integrated Performance Primitives.
#include <array>
#include <utility>

#include "reference/peers/ipp/conv.h"
#include "reference/peers/ipp/dct.h"
#include "reference/peers/ipp/dft.h"
#include "reference/peers/ipp/image.h"
#include "reference/peers/ipp/stream.h"

namespace twiddle::peers {
namespace {

const char* ipp_version() {
  static const std::string text = std::string(ippsGetLibVersion()->Name) + " " + ippsGetLibVersion()->Version;
  return text.c_str();
}

/// From the code that IPP says it has picked for this CPU.
const char* ipp_isa() {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> targets = {
      {{"y8", "sse4"}, {"e9", "avx"}, {"l9", "avx2"}, {"k0", "avx512"}, {"d1", "avx512"}}};
  for (const auto& [code, isa] : targets) {
    if (std::string_view(ippsGetLibVersion()->targetCpu, 2) == code) return isa;
  }
  return nullptr;
}

constexpr PeerLibrary ipp{"ipp", "Intel IPP", ipp_version, ipp_isa};

constexpr unsigned ipp_options = TWIDDLE_TWO_DIMENSIONS | TWIDDLE_BATCH | TWIDDLE_IN_PLACE | TWIDDLE_SCALING;
constexpr unsigned fir_options = TWIDDLE_CONV_MODES | TWIDDLE_COMPLEX_CONV;

twiddle_kernel ipp_dft_kernel(twiddle_kernel entry) {
  entry.options = ipp_options;
  entry.refusal = ipp_dft_refusal;
  entry.summary = "Intel IPP's FFT and DFT";
  return peer_kernel(ipp, entry, plan_ipp_dft);
}

const twiddle_kernel ipp_kernels[] = {
    ipp_dft_kernel({.kinds = "fft ifft"}),
    ipp_dft_kernel({.kinds = "rfft", .unpack = convert_layout}),
    ipp_dft_kernel({.kinds = "irfft", .pack = convert_layout}),
    ipp_image_convolution_kernel<ippAlgDirect>(ipp),
    ipp_image_convolution_kernel<ippAlgFFT>(ipp),
    ipp_bordered_filter_kernel(ipp),
    ipp_framed_filter_kernel(ipp),
    ipp_tiles_kernel<0>(ipp),
    ipp_tiles_kernel<1>(ipp),
    ipp_tiles_kernel<2>(ipp),
    peer_kernel(ipp,
                {.kinds = "dct2 dct3",
                 .options = ipp_options | TWIDDLE_DIVIDED_TRIG,
                 .refusal = ipp_dct_refusal,
                 .summary = "Intel IPP's DCT"},
                plan_ipp_dct),
    peer_kernel(ipp, {.kinds = "conv", .refusal = ipp_convolve_refusal<ippAlgDirect>},
                plan_ipp_convolve<ippAlgDirect>),
    peer_kernel(ipp, {.kinds = "conv", .refusal = ipp_convolve_refusal<ippAlgFFT>},
                plan_ipp_convolve<ippAlgFFT>),
    peer_kernel(ipp, {.kinds = "conv", .options = fir_options, .refusal = ipp_fir_refusal<ippAlgDirect>},
                plan_ipp_fir<ippAlgDirect>),
    peer_kernel(ipp, {.kinds = "conv", .options = fir_options, .refusal = ipp_fir_refusal<ippAlgFFT>},
                plan_ipp_fir<ippAlgFFT>),
    ipp_stream_kernel<ippAlgDirect>(ipp),
    ipp_stream_kernel<ippAlgFFT>(ipp),
};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::ipp_kernels)
