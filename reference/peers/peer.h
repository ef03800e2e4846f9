// What the peers share: a plugin entry from a planner, and plans from closures.
//
// A planner is a lambda `[]<class T>(const twiddle_problem&) -> PeerPlanPtr` that throws if its library
// refuses. It settles every choice, so that an execution is the library's call and nothing else.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "reference/peers/request.h"
#include "twiddle/plugin.h"

namespace twiddle::peers {

struct PeerLibrary {
  const char* kernel_name;
  const char* name;
  const char* (*version)();
  const char* (*isa)();
};

struct PeerPlan {
  virtual ~PeerPlan() = default;

  twiddle_execute transform = nullptr;
  bool (*convolve)(void* plan, const void* in, const void* taps, void* out) = nullptr;
  /// To or from the library's own layout, if the plan has one.
  std::function<void(const void* from, void* to)> convert;
  std::string description;
};

using PeerPlanPtr = std::unique_ptr<PeerPlan>;

inline PeerPlan& plan_at(void* handle) { return *static_cast<PeerPlan*>(handle); }

template <class Run>
struct ClosurePlan final : PeerPlan {
  explicit ClosurePlan(Run closure) : run(std::move(closure)) {}
  static Run& at(void* handle) { return static_cast<ClosurePlan&>(plan_at(handle)).run; }

  Run run;
};

/// `run(in, out)` transforms. Or `run(in, taps, out)` convolves, and returns false after an error.
template <class T, class Run>
PeerPlanPtr peer_plan(const std::string& description, Run run) {
  auto plan = std::make_unique<ClosurePlan<Run>>(std::move(run));
  plan->description = description;
  if constexpr (std::is_invocable_v<Run&, const T*, T*>) {
    plan->transform = [](void* handle, const void* in, void* out) {
      ClosurePlan<Run>::at(handle)(static_cast<const T*>(in), static_cast<T*>(out));
    };
  } else {
    plan->convolve = [](void* handle, const void* in, const void* taps, void* out) -> bool {
      return ClosurePlan<Run>::at(handle)(static_cast<const T*>(in), static_cast<const T*>(taps),
                                          static_cast<T*>(out));
    };
  }
  return plan;
}

/// Scalars from one signal of a batch to the next.
struct Steps {
  std::size_t in;
  std::size_t out;
};

inline Steps signal_steps(const twiddle_problem& p) {
  return {p.input_length / p.batch, p.output_length / p.batch};
}

/// For a library without batches: the loop that its users would write around `run`, which takes one signal.
template <class T, class Run>
PeerPlanPtr looped_plan(std::size_t batch, Steps steps, const std::string& description, Run run) {
  if (batch == 1) return peer_plan<T>(description, std::move(run));
  return peer_plan<T>("loop of " + description,
                      [batch, steps, run = std::move(run)](const T* in, T* out) mutable {
                        for (std::size_t k = 0; k < batch; ++k) run(in + k * steps.in, out + k * steps.out);
                      });
}

template <class T, class Run>
PeerPlanPtr looped_plan(const twiddle_problem& p, const std::string& description, Run run) {
  return looped_plan<T>(p.batch, signal_steps(p), description, std::move(run));
}

/// An entry's `pack` or `unpack`.
inline void convert_layout(void* handle, const void* from, void* to) { plan_at(handle).convert(from, to); }

/// Completes `entry`, which says what the planner can do.
template <class Planner>
twiddle_kernel peer_kernel(const PeerLibrary& library, twiddle_kernel entry, Planner /*planner*/) {
  entry.name = library.kernel_name;
  entry.library = library.name;
  entry.version = library.version;
  entry.isa = library.isa;
  entry.plan = [](const twiddle_problem* p) -> void* {
    try {
      PeerPlanPtr plan = p->precision == 32 ? Planner{}.template operator()<float>(*p)
                                            : Planner{}.template operator()<double>(*p);
      return plan.release();
    } catch (const std::exception&) {
      return nullptr;
    }
  };
  entry.destroy = [](void* handle) { delete &plan_at(handle); };
  entry.describe = [](void* handle) { return plan_at(handle).description.c_str(); };
  entry.execute = [](void* handle, const void* in, void* out) { plan_at(handle).transform(handle, in, out); };
  entry.execute_for = [](void* handle) { return plan_at(handle).transform; };
  entry.execute_with_operand = [](void* handle, const void* in, const void* taps, void* out) -> const char* {
    return plan_at(handle).convolve(handle, in, taps, out) ? nullptr : "the library reported an error";
  };
  entry.has_own_layout = [](void* handle) -> int { return plan_at(handle).convert != nullptr; };
  return entry;
}

/// Picks between a library's two spellings of one thing.
template <class T, class Single, class Double>
constexpr auto by_precision(Single for_float, Double for_double) {
  if constexpr (std::is_same_v<T, float>) {
    return for_float;
  } else {
    return for_double;
  }
}

template <auto release>
struct Releaser {
  template <class Resource>
  void operator()(Resource* resource) const {
    release(resource);
  }
};

/// Owns what a C library allocated.
template <class Resource, auto release>
using Owned = std::unique_ptr<Resource, Releaser<release>>;

inline void require(bool succeeded) {
  if (!succeeded) throw std::runtime_error("the library refused");
}

}  // namespace twiddle::peers
