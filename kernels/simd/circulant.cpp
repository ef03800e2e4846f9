// circulant-solve on the tuned transforms, with a vectorised division between them.
#include "kernels/simd/convolutions.h"
#include "kernels/simd/plans.h"
#include "kernels/simd/quotients.h"
#include "kernels/toeplitz/circulant_solver.h"

namespace twiddle::simd {

template <class T>
PlanPtr<T> circulant_solver(const Targets<T>& targets, const Problem& problem,
                            const PlanOptions<T>& options) {
  const auto plan = [&](Kind kind, std::size_t n) {
    Problem transform = plain_problem<T>(kind, n);
    transform.threads = problem.threads;
    return plan_transform(targets, transform);
  };
  const Codelets<T>& codelets = *targets.front();
  return plan_stages<CirculantSolver<T>>(
      problem, options, "simd-circulant", problem.n, DftPair<T>(problem.n, problem.complex, plan),
      SpectrumDivision<T>{quotients_for<T>(codelets.isa), codelets.multiply, codelets.lanes});
}

template PlanPtr<float> circulant_solver(const Targets<float>&, const Problem&, const PlanOptions<float>&);
template PlanPtr<double> circulant_solver(const Targets<double>&, const Problem&, const PlanOptions<double>&);

}  // namespace twiddle::simd
