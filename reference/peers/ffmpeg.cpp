// FFmpeg's transforms, from libavutil/tx.h.
#define __STDC_CONSTANT_MACROS  // libavutil refuses C++ without it.
extern "C" {
#include <libavutil/avutil.h>
#include <libavutil/cpu.h>
#include <libavutil/tx.h>
}

#include <algorithm>
#include <cstdint>

#include "reference/aligned.h"
#include "reference/peers/ffmpeg/sizes.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {
namespace {

void release_context(AVTXContext* context) { av_tx_uninit(&context); }

template <class T>
PeerPlanPtr plan_ffmpeg(const twiddle_problem& p) {
  AVTXType type = by_precision<T>(AV_TX_FLOAT_FFT, AV_TX_DOUBLE_FFT);
  if (is_real_dft(p)) type = by_precision<T>(AV_TX_FLOAT_RDFT, AV_TX_DOUBLE_RDFT);
  if (is_mdct(p)) type = by_precision<T>(AV_TX_FLOAT_MDCT, AV_TX_DOUBLE_MDCT);
  // FFmpeg's inverse MDCT has the opposite sign, which its scale factor undoes at no cost.
  const auto scale = static_cast<T>(is(p.kind, "imdct") ? -dft_scale(p) : dft_scale(p));
  const std::uint64_t flags = is(p.kind, "imdct") ? AV_TX_FULL_IMDCT : 0;
  AVTXContext* context = nullptr;
  av_tx_fn function = nullptr;
  require(av_tx_init(&context, &function, type, is_inverse(p), static_cast<int>(p.n), &scale, flags) == 0);
  const std::ptrdiff_t stride = (is_mdct(p) || is(p.kind, "rfft") ? 1 : 2) * sizeof(T);
  auto transform = [function, stride, context = Owned<AVTXContext, release_context>(context)](
                       const T* in, T* out) { function(context.get(), out, const_cast<T*>(in), stride); };

  const std::string description = "av_tx, " + shape(p);
  if (is(p.kind, "rfft")) {
    return looped_plan<T>(p, description, [n = p.n, transform = std::move(transform)](const T* in, T* out) {
      transform(in, out);
      out[n + 1] = 0;  // FFmpeg 5.1 leaves out the imaginary part of the last bin.
    });
  }
  if (is(p.kind, "irfft")) {  // It overwrites its input.
    return looped_plan<T>(p, "copy, then " + description,
                          [length = p.n + 2, copy = reference::aligned_array<T>(p.n + 2),
                           transform = std::move(transform)](const T* in, T* out) {
                            std::copy_n(in, length, copy.get());
                            transform(copy.get(), out);
                          });
  }
  return looped_plan<T>(p, description, std::move(transform));
}

FfmpegSizes loaded_version() {
  return {static_cast<int>(AV_VERSION_MAJOR(avutil_version())),
          static_cast<int>(AV_VERSION_MINOR(avutil_version()))};
}

double ffmpeg_work(const twiddle_problem* p) {
  return static_cast<double>(p->batch) * loaded_version().work(*p);
}

/// The plain sums do not reduce their angles, so in double their error grows with their length.
double ffmpeg_epsilons(const twiddle_problem* p) {
  const auto terms = static_cast<double>(loaded_version().plain_terms(*p));
  if (terms == 0) return 0;
  return 4 + 2 * (p->precision == 64 ? terms : std::sqrt(terms));
}

const char* ffmpeg_refusal(const twiddle_problem* p) {
  if (const char* reason = loaded_version().refusal(*p)) return reason;
  // Its vector code needs arrays aligned to 32 bytes. The input of irfft is copied to one that is.
  const Steps steps = signal_steps(*p);
  const bool aligned = steps.out % 8 == 0 && (steps.in % 8 == 0 || is(p->kind, "irfft"));
  return p->batch > 1 && p->precision == 32 && !aligned ? "needs each signal of a batch aligned to 32 bytes"
                                                        : nullptr;
}

const char* ffmpeg_isa() {
#if defined(__x86_64__)
  const int flags = av_get_cpu_flags();
  if ((flags & AV_CPU_FLAG_AVX2) != 0) return "avx2 in f32, scalar in f64";
  return (flags & AV_CPU_FLAG_AVX) != 0 ? "avx in f32, scalar in f64" : "sse2 in f32, scalar in f64";
#else
  return nullptr;
#endif
}

twiddle_kernel ffmpeg_kernel(const char* kinds, unsigned options) {
  return peer_kernel({"ffmpeg", "FFmpeg", av_version_info, ffmpeg_isa},
                     {.kinds = kinds,
                      .options = options,
                      .alignment = reference::full_alignment,
                      .refusal = ffmpeg_refusal,
                      .work = ffmpeg_work,
                      .error_epsilons = ffmpeg_epsilons,
                      .summary = "FFmpeg's av_tx transforms"},
                     []<class T>(const twiddle_problem& p) { return plan_ffmpeg<T>(p); });
}

// Its complex transforms ignore the scale factor, and rfft misapplies it.
const twiddle_kernel ffmpeg_kernels[] = {ffmpeg_kernel("fft ifft rfft", TWIDDLE_BATCH),
                                         ffmpeg_kernel("irfft mdct imdct", TWIDDLE_BATCH | TWIDDLE_SCALING)};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::ffmpeg_kernels)
