// Lets a timing loop reach a plugin as it reaches a built-in plan: by one indirect call. Through the plan
// that wraps the plugin there are two, and the second is a sixth of a 16-point transform.
#pragma once

#include "twiddle/plan.h"

namespace twiddle::reference {

/// `function(state, in, out)` is Plan::execute() for arrays that are aligned to 64 bytes.
struct DirectCall {
  void (*function)(void* state, const void* in, void* out) = nullptr;
  void* state = nullptr;
};

template <class T>
class DirectlyCallable : public Plan<T> {
 public:
  explicit DirectlyCallable(DirectCall call) : call_(call) {}

  const DirectCall& call() const { return call_; }

 private:
  DirectCall call_;
};

/// Its function is null for any plan but a plugin's bare transform. Valid while the plan lives.
template <class T>
DirectCall direct_call(const Plan<T>& plan) {
  const auto* callable = dynamic_cast<const DirectlyCallable<T>*>(&plan);
  return callable != nullptr ? callable->call() : DirectCall{};
}

}  // namespace twiddle::reference
