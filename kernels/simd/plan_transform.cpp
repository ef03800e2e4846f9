// Takes any transform to the tuned plans. What they leave, such as odd sizes of the real kinds, gets the
// textbook's steps around a tuned complex or real transform.
#include "kernels/core/best.h"
#include "kernels/core/wrappers/wrappers.h"
#include "kernels/simd/plans.h"
#include "kernels/trig/reductions.h"

namespace twiddle::simd {
namespace {

bool is_complex(Kind kind) { return kind == Kind::fft || kind == Kind::ifft; }

template <class T>
PlanPtr<T> plan_batch(const Targets<T>& targets, const Problem& problem, const PartPlanner<T>& plan_part) {
  if (signals_overlap(problem)) return wrap_in_place(problem, plan_part);
  if (problem.threads > 1) return wrap_threads(problem, plan_part);
  if (is_complex(problem.kind) && problem.rows == 0) {
    if (PlanPtr<T> plan = whole_fft(targets, problem.n, is_inverse(problem.kind), problem.batch)) return plan;
  }
  return wrap_batch(problem, plan_part);
}

template <class T>
PlanPtr<T> plan_real_kind(const Targets<T>& targets, const Problem& problem) {
  if (is_trig(problem.kind)) return trig(targets, problem);
  if (problem.kind == Kind::mdct || problem.kind == Kind::imdct) return mdct(targets, problem);
  return real_fft(targets, problem);
}

}  // namespace

template <class T>
PlanPtr<T> plan_transform(const Targets<T>& targets, const Problem& problem) {
  const PartPlanner<T> plan_part = [&](const Problem& part) { return plan_transform(targets, part); };
  if (problem.batch > 1) return plan_batch(targets, problem, plan_part);
  if (problem.rows != 0) {
    PlanPtr<T> plan = two_dimensions(targets, problem);
    return plan ? std::move(plan) : wrap_two_dimensions(problem, plan_part);
  }
  if (is_complex(problem.kind) && targets.empty()) {
    Problem serial = problem;
    serial.threads = 1;
    return make_plan<T>(best_kernel(problem.kind, problem.n), serial);
  }
  if (is_complex(problem.kind))
    return plan_fft(targets, problem.n, is_inverse(problem.kind), problem.threads);
  PlanPtr<T> plan = plan_real_kind(targets, problem);
  return plan ? std::move(plan) : best_plan_around<T>(problem, plan_part);
}

template PlanPtr<float> plan_transform(const Targets<float>&, const Problem&);
template PlanPtr<double> plan_transform(const Targets<double>&, const Problem&);

}  // namespace twiddle::simd
