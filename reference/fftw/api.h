// FFTW's two precisions under one set of names, and the only way in which Twiddle calls its planner.
#pragma once

#include <fftw3.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <type_traits>

#include "reference/kernels.h"

namespace twiddle::reference {

template <class T>
struct Fftw;

#define TWIDDLE_FFTW_NAMES(T, prefix)                                        \
  template <>                                                                \
  struct Fftw<T> {                                                           \
    using Handle = prefix##plan;                                             \
    using Complex = prefix##complex;                                         \
    static constexpr auto plan_dft_1d = prefix##plan_dft_1d;                 \
    static constexpr auto plan_dft_r2c_1d = prefix##plan_dft_r2c_1d;         \
    static constexpr auto plan_dft_c2r_1d = prefix##plan_dft_c2r_1d;         \
    static constexpr auto plan_guru_dft = prefix##plan_guru64_dft;           \
    static constexpr auto plan_guru_dft_r2c = prefix##plan_guru64_dft_r2c;   \
    static constexpr auto plan_guru_dft_c2r = prefix##plan_guru64_dft_c2r;   \
    static constexpr auto plan_guru_r2r = prefix##plan_guru64_r2r;           \
    static constexpr auto execute_dft = prefix##execute_dft;                 \
    static constexpr auto execute_dft_r2c = prefix##execute_dft_r2c;         \
    static constexpr auto execute_dft_c2r = prefix##execute_dft_c2r;         \
    static constexpr auto execute_r2r = prefix##execute_r2r;                 \
    static constexpr auto destroy_plan = prefix##destroy_plan;               \
    static constexpr auto sprint_plan = prefix##sprint_plan;                 \
    static constexpr auto flops = prefix##flops;                             \
    static constexpr auto init_threads = prefix##init_threads;               \
    static constexpr auto plan_with_nthreads = prefix##plan_with_nthreads;   \
    static constexpr auto set_thread_loop = prefix##threads_set_callback;    \
    static constexpr auto set_timelimit = prefix##set_timelimit;             \
    static constexpr auto forget_wisdom = prefix##forget_wisdom;             \
    static constexpr auto import_wisdom = prefix##import_wisdom_from_string; \
    static constexpr auto export_wisdom = prefix##export_wisdom_to_string;   \
  }
TWIDDLE_FFTW_NAMES(double, fftw_);
TWIDDLE_FFTW_NAMES(float, fftwf_);
#undef TWIDDLE_FFTW_NAMES

/// FFTW's prototypes take no const arrays, even where a plan preserves its input.
template <class T>
typename Fftw<T>::Complex* fftw_complex_array(const T* interleaved) {
  return reinterpret_cast<typename Fftw<T>::Complex*>(const_cast<T*>(interleaved));
}

template <class T>
struct FftwPlanDelete {
  void operator()(typename Fftw<T>::Handle plan) const;
};

template <class T>
using FftwPlan = std::unique_ptr<std::remove_pointer_t<typename Fftw<T>::Handle>, FftwPlanDelete<T>>;

/// Calls `create`, which calls one of FFTW's plan functions with `rigor` (FFTW_ESTIMATE, FFTW_MEASURE or
/// FFTW_PATIENT) among its flags. The planner is locked meanwhile, and knows nothing but what the wisdom
/// file holds for that rigor, and the planning notes. Throws Unsupported if FFTW finds no plan.
///
/// Planning overwrites the arrays, so plan on spare ones from aligned_array(). The plan then executes on any
/// arrays that are placed alike (in or out of place) and aligned to fftw_alignment() bytes.
template <class T>
FftwPlan<T> plan_with_fftw(const FftwSettings& settings, unsigned rigor, std::size_t threads,
                           const std::function<typename Fftw<T>::Handle()>& create);

/// Starts FFTW, so that no plan is charged for that, and checks the settings as reference_kernels() says.
void prepare_fftw(const FftwSettings& settings);

std::size_t fftw_alignment();

/// FFTW's version string, and the widest instruction set named in it that this CPU has.
Library fftw_library();

/// Rough seconds to plan a transform of so many points at that rigor.
double fftw_planning_seconds(const FftwSettings& settings, unsigned rigor, double points);

}  // namespace twiddle::reference
