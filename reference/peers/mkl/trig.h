// DCTs and DSTs by MKL's trigonometric transforms. Called directly, these have other lengths and scales than
// ours. Intel's documented way to FFTW's definitions, which are ours, is MKL's own FFTW interface.
#pragma once

#include <dlfcn.h>
#include <fftw/fftw3.h>

#include <array>

#include "reference/aligned.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {

inline int trig_type(const twiddle_problem& p) { return p.kind[3] - '0'; }

inline bool is_sine(const twiddle_problem& p) { return p.kind[1] == 's'; }

inline constexpr auto plan_mkl_trig = []<class T>(const twiddle_problem& p) {
  constexpr std::array kinds = {FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01, FFTW_REDFT11,
                                FFTW_RODFT00, FFTW_RODFT10, FFTW_RODFT01, FFTW_RODFT11};
  const fftw_r2r_kind kind = kinds.at((is_sine(p) ? 4 : 0) + trig_type(p) - 1);
  const auto input = reference::aligned_array<T>(p.n + 1);
  const auto output = reference::aligned_array<T>(p.n + 1);
  std::fill_n(output.get(), p.n + 1, T{0});
  using Handle = std::conditional_t<std::is_same_v<T, float>, fftwf_plan, fftw_plan>;
  Owned<std::remove_pointer_t<Handle>, by_precision<T>(fftwf_destroy_plan, fftw_destroy_plan)> plan(
      by_precision<T>(fftwf_plan_r2r_1d, fftw_plan_r2r_1d)(static_cast<int>(p.n),
                                                           p.in_place != 0 ? output.get() : input.get(),
                                                           output.get(), kind, FFTW_ESTIMATE));
  require(plan != nullptr);
  return looped_plan<T>(
      p, "trigonometric transform, " + shape(p), [plan = std::move(plan)](const T* in, T* out) {
        by_precision<T>(fftwf_execute_r2r, fftw_execute_r2r)(plan.get(), const_cast<T*>(in), out);
      });
};

template <class Function>
void* library_of(Function* function) {
  Dl_info info{};
  dladdr(reinterpret_cast<void*>(function), &info);
  return info.dli_fbase;
}

/// In epsilons, as measured on noise, constants and impulses. It decides only which sizes are offered.
inline double mkl_trig_error_growth(const twiddle_problem& p) {
  const auto n = static_cast<double>(p.n);
  if (trig_type(p) == 1) return is_sine(p) ? n / 32 : 2 * std::sqrt(n);
  return trig_type(p) == 4 ? n * n * n / 200 : n * n / 400;
}

inline const char* mkl_trig_refusal(const twiddle_problem* p) {
  static const bool replaced = library_of(fftw_execute_r2r) != library_of(mkl_get_version) ||
                               library_of(fftwf_execute_r2r) != library_of(mkl_get_version);
  if (replaced) return "another library has replaced MKL's FFTW interface";
  if (p->n < (trig_type(*p) == 1 && !is_sine(*p) ? 3 : 2)) return "needs a larger size";
  return lost_digits_refusal(*p, mkl_trig_error_growth(*p));
}

}  // namespace twiddle::peers
