#include "bench/measure/cpu_state.h"

#include <cfenv>
#include <cstdint>
#include <string>

#ifdef __x86_64__
#include <cpuid.h>
#include <xmmintrin.h>
#endif

namespace twiddle::bench {
namespace {

constexpr const char* rounding_change = "left the rounding mode changed";
constexpr const char* flushing_change = "left subnormal numbers flushed to zero";

#ifdef __x86_64__

/// What FXSAVE writes.
struct alignas(16) SavedState {
  std::uint16_t x87_control, x87_status;
  std::uint8_t x87_registers_in_use;
  std::uint8_t addresses[19];
  std::uint32_t mxcsr;
  std::uint8_t registers[484];
};

const char* changed_state() {
  SavedState state;
  asm volatile("fxsave %0" : "=m"(state));
  if ((state.mxcsr & 0x6000) != 0 || (state.x87_control & 0x0c00) != 0) return rounding_change;
  if ((state.mxcsr & 0x8040) != 0) return flushing_change;
  if ((state.mxcsr & 0x1f80) != 0x1f80 || (state.x87_control & 0x3f) != 0x3f) {
    return "left floating-point exceptions unmasked";
  }
  if ((state.x87_control & 0x0300) != 0x0300) return "left the x87 precision changed";
  if (state.x87_registers_in_use != 0) return "left the x87 registers in use, as MMX code does without emms";
  return nullptr;
}

void set_default_state() {
  asm volatile("fninit");
  _mm_setcsr(0x1f80);
}

#else

const char* changed_state() {
  if (std::fegetround() != FE_TONEAREST) return rounding_change;
  if (fegetexcept() > 0) return "left floating-point exceptions unmasked";
  volatile float subnormal = 0x1p-140F;
  return subnormal * 0.5F == 0 ? flushing_change : nullptr;
}

void set_default_state() { std::fesetenv(FE_DFL_ENV); }

#endif

}  // namespace

bool clear_upper_halves() {
#ifdef __x86_64__
  static const bool has_avx = __builtin_cpu_supports("avx") != 0;
  static const bool tells_use = [] {
    unsigned features = 0;
    unsigned unused = 0;
    return __get_cpuid_count(0xd, 1, &features, &unused, &unused, &unused) != 0 && (features & 4) != 0;
  }();
  if (!has_avx) return false;
  std::uint32_t in_use = 0;
  if (tells_use) asm volatile("xgetbv" : "=a"(in_use) : "c"(1) : "edx");
  asm volatile("vzeroupper");
  constexpr std::uint32_t upper_halves = 0x44;  // Of the first sixteen YMM and ZMM registers.
  return (in_use & upper_halves) != 0;
#else
  return false;
#endif
}

void clear_cpu_state() {
  clear_upper_halves();
  set_default_state();
}

bool reset_cpu_state() {
  const bool had_upper_halves = clear_upper_halves();
  if (const char* change = changed_state()) {
    set_default_state();
    throw KernelFault(change);
  }
  return had_upper_halves;
}

}  // namespace twiddle::bench
