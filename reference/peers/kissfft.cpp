// KISS FFT. Distributions build its C library for float, so double comes from its C++ header.
#include <kiss_fft.h>
#include <kiss_fftnd.h>
#include <kiss_fftndr.h>
#include <kiss_fftr.h>

#include <array>
#include <complex>
#include <cstdlib>
#include <kissfft.hh>

#include "reference/peers/peer.h"

namespace twiddle::peers {
namespace {

template <class State>
Owned<State, std::free> kiss_state(State* state) {
  require(state != nullptr);
  return Owned<State, std::free>(state);
}

/// Each of the library's transforms is `function(state, in, out)`.
template <class State, class In, class Out>
PeerPlanPtr kiss_c_plan(const twiddle_problem& p, void (*function)(State*, const In*, Out*), State* state) {
  return peer_plan<float>(
      "C library, " + shape(p), [function, state = kiss_state(state)](const float* in, float* out) {
        function(state.get(), reinterpret_cast<const In*>(in), reinterpret_cast<Out*>(out));
      });
}

PeerPlanPtr plan_kiss_float(const twiddle_problem& p) {
  const std::array sizes = {static_cast<int>(p.rows), static_cast<int>(p.n)};
  const bool inverse = is_inverse(p);
  if (!is_real_dft(p)) {
    if (p.rows == 0) return kiss_c_plan(p, kiss_fft, kiss_fft_alloc(sizes[1], inverse, nullptr, nullptr));
    return kiss_c_plan(p, kiss_fftnd, kiss_fftnd_alloc(sizes.data(), 2, inverse, nullptr, nullptr));
  }
  if (p.rows == 0) {
    auto* state = kiss_fftr_alloc(sizes[1], inverse, nullptr, nullptr);
    return inverse ? kiss_c_plan(p, kiss_fftri, state) : kiss_c_plan(p, kiss_fftr, state);
  }
  auto* state = kiss_fftndr_alloc(sizes.data(), 2, inverse, nullptr, nullptr);
  return inverse ? kiss_c_plan(p, kiss_fftndri, state) : kiss_c_plan(p, kiss_fftndr, state);
}

PeerPlanPtr plan_kiss_double(const twiddle_problem& p) {
  using Complex = std::complex<double>;
  const std::string description = "kissfft.hh, " + shape(p);
  if (!is_real_dft(p)) {
    return peer_plan<double>(
        description, [fft = kissfft<double>(p.n, is_inverse(p))](const double* in, double* out) {
          fft.transform(reinterpret_cast<const Complex*>(in), reinterpret_cast<Complex*>(out));
        });
  }
  return peer_plan<double>(description,
                           [n = p.n, fft = kissfft<double>(p.n / 2, false)](const double* in, double* out) {
                             fft.transform_real(in, reinterpret_cast<Complex*>(out));
                             out[n] = out[1];  // It keeps the last bin in the imaginary part of the first.
                             out[1] = out[n + 1] = 0;
                           });
}

const char* kiss_refusal(const twiddle_problem* p) {
  if (p->precision == 64 && (is(p->kind, "irfft") || p->rows != 0)) return "does this in f32 only";
  if (is_real_dft(*p) && p->n % 2 != 0) return "needs an even size";
  return p->input_length >= std::size_t{1} << 30 ? "indexes with 32 bits" : nullptr;
}

const PeerLibrary kiss{"kissfft", "KISS FFT", [] { return TWIDDLE_PACKAGE_VERSION; },
                       [] { return "scalar"; }};

const twiddle_kernel kiss_kernels[] = {
    peer_kernel(kiss,
                {.kinds = "fft ifft rfft irfft",
                 .options = TWIDDLE_TWO_DIMENSIONS,
                 .refusal = kiss_refusal,
                 .work = mixed_radix_work,
                 .error_epsilons = mixed_radix_epsilons,
                 .summary = "KISS FFT's mixed-radix transforms"},
                []<class T>(const twiddle_problem& p) {
                  return by_precision<T>(plan_kiss_float, plan_kiss_double)(p);
                }),
};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::kiss_kernels)
