// Plans in two stages: what depends on the operand alone, and the rest. `fixed` is written once, here:
// it moves the first stage from each execution to planning.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/core/complex.h"
#include "kernels/core/wrappers/wrappers.h"
#include "twiddle/kernel.h"

namespace twiddle {

/// execute() is the second stage: its operand is what prepare() wrote. In both stages the scratch and the
/// prepared array begin on a cache line.
template <class T>
class StagedPlan : public Plan<T> {
 public:
  /// 0 if there is no first stage, and execute() takes the operand as it is.
  virtual std::size_t prepared_length() const { return 0; }
  /// May throw NumericalError, which for a `fixed` problem then comes from planning.
  virtual void prepare(const T* /*operand*/, T* /*prepared*/, T* /*scratch*/) const {}
};

template <class T>
using StagesPtr = std::unique_ptr<const StagedPlan<T>>;

/// The plan that runs both stages, or for a `fixed` problem the second.
template <class T>
PlanPtr<T> join_stages(StagesPtr<T> stages, const Problem& problem, const PlanOptions<T>& options);

/// The same from a staged plan constructed of `arguments`.
template <class Stages, class T, class... Arguments>
PlanPtr<T> plan_stages(const Problem& problem, const PlanOptions<T>& options, Arguments&&... arguments) {
  // make_unique would instantiate a smart pointer for each class, which is slower to compile than the class.
  return join_stages(StagesPtr<T>(new Stages(std::forward<Arguments>(arguments)...)), problem, options);
}

/// For a staged plan that is constructed from its problem alone.
template <class Stages, class T>
PlanPtr<T> plan_from_problem(const Problem& problem, const PlanOptions<T>& options) {
  return plan_stages<Stages>(problem, options, problem);
}

template <template <class> class Stages>
Planners staged_planners() {
  return {plan_from_problem<Stages<float>, float>, plan_from_problem<Stages<double>, double>,
          plan_from_problem<Stages<Counted>, Counted>};
}

/// The same for Stages<T, Sample>, where Sample is T or Complex<T> as the problem says.
template <template <class, class> class Stages, class T>
PlanPtr<T> plan_for_samples(const Problem& p, const PlanOptions<T>& options) {
  return p.complex ? plan_stages<Stages<T, Complex<T>>>(p, options, p)
                   : plan_stages<Stages<T, T>>(p, options, p);
}

template <template <class, class> class Stages>
Planners sample_planners() {
  return {plan_for_samples<Stages, float>, plan_for_samples<Stages, double>,
          plan_for_samples<Stages, Counted>};
}

/// The arrays of an execution as real or complex samples.
template <class Sample>
struct SampleArrays {
  template <class T>
  explicit SampleArrays(const Arrays<T>& arrays)
      : x(reinterpret_cast<const Sample*>(arrays.in)),
        taps(reinterpret_cast<const Sample*>(arrays.operand)),
        out(reinterpret_cast<Sample*>(arrays.out)),
        scratch(reinterpret_cast<Sample*>(arrays.scratch)) {}

  const Sample* x;
  const Sample* taps;
  Sample* out;
  Sample* scratch;
};

/// The scalars in so many samples.
template <class T, class Sample>
constexpr std::size_t scalars_in(std::ptrdiff_t samples) {
  return static_cast<std::size_t>(samples) * (std::is_same_v<T, Sample> ? 1 : 2);
}

}  // namespace twiddle
