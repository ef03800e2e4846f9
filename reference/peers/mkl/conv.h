// Convolution by MKL's VSL tasks.
#pragma once

#include <mkl_vsl.h>

#include <vector>

#include "reference/peers/convolution.h"
#include "reference/peers/mkl/threads.h"

namespace twiddle::peers {

template <class Value>
struct Vsl;

#define TWIDDLE_VSL_NAMES(Value, letter)                                \
  template <>                                                           \
  struct Vsl<Value> {                                                   \
    static constexpr auto new_task = vsl##letter##ConvNewTask1D;        \
    static constexpr auto new_fixed_task = vsl##letter##ConvNewTaskX1D; \
    static constexpr auto execute = vsl##letter##ConvExec1D;            \
    static constexpr auto execute_fixed = vsl##letter##ConvExecX1D;     \
  }
TWIDDLE_VSL_NAMES(float, s);
TWIDDLE_VSL_NAMES(double, d);
TWIDDLE_VSL_NAMES(MKL_Complex8, c);
TWIDDLE_VSL_NAMES(MKL_Complex16, z);
#undef TWIDDLE_VSL_NAMES

inline void release_task(VSLConvTaskPtr task) { vslConvDeleteTask(&task); }

/// Value is T, or MKL's complex type for it.
template <class T, class Value>
class VslConv {
 public:
  VslConv(const twiddle_problem& p, MKL_INT mode) : threads_(p.threads) {
    const MklThreads threads(threads_);
    const ConvWindow window(p);
    VSLConvTaskPtr task = nullptr;
    int status = VSL_STATUS_OK;
    if (p.fixed_operand != nullptr) {
      // The task keeps the pointer, not the values.
      const auto* taps = static_cast<const Value*>(p.fixed_operand);
      fixed_taps_.assign(taps, taps + p.taps);
      status = Vsl<Value>::new_fixed_task(&task, mode, window.taps, window.samples, window.count,
                                          fixed_taps_.data(), 1);
    } else {
      status = Vsl<Value>::new_task(&task, mode, window.taps, window.samples, window.count);
    }
    task_.reset(task);
    require(status == VSL_STATUS_OK);
    if (window.first != 0) require(vslConvSetStart(task, &window.first) == VSL_STATUS_OK);
  }

  bool operator()(const T* in, const T* taps, T* out) {
    const MklThreads threads(threads_);
    const auto* samples = reinterpret_cast<const Value*>(in);
    auto* result = reinterpret_cast<Value*>(out);
    if (!fixed_taps_.empty())
      return Vsl<Value>::execute_fixed(task_.get(), samples, 1, result, 1) == VSL_STATUS_OK;
    return Vsl<Value>::execute(task_.get(), reinterpret_cast<const Value*>(taps), 1, samples, 1, result, 1) ==
           VSL_STATUS_OK;
  }

 private:
  std::size_t threads_;
  std::vector<Value> fixed_taps_;
  Owned<void, release_task> task_;
};

template <MKL_INT mode>
inline constexpr auto plan_vsl_conv = []<class T>(const twiddle_problem& p) {
  using Complex = std::conditional_t<std::is_same_v<T, float>, MKL_Complex8, MKL_Complex16>;
  const char* description = mode == VSL_CONV_MODE_DIRECT ? "VSL, direct" : "VSL, FFT";
  if (p.complex_conv != 0) return peer_plan<T>(description, VslConv<T, Complex>(p, mode));
  return peer_plan<T>(description, VslConv<T, T>(p, mode));
};

}  // namespace twiddle::peers
