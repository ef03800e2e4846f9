// T x = b by Levinson's recursion, at any size.
#include "kernels/toeplitz/levinson.h"

#include "kernels/conv/staged_plan.h"
#include "kernels/core/textbook.h"

namespace twiddle {
namespace {

template <class T>
class LevinsonSolver final : public StagedPlan<T> {
 public:
  explicit LevinsonSolver(const Problem& problem) : n_(problem.n), complex_(problem.complex) {}

  void execute(const Arrays<T>& arrays) const override {
    if (complex_ && !has_real_diagonal(arrays.operand)) throw_not_hermitian();
    const std::size_t solved =
        levinson_solve(complex_, arrays.operand, arrays.in, n_, arrays.out, arrays.scratch);
    if (solved < n_) throw_block_not_definite(solved + 1);
  }

  std::size_t scratch_length() const override { return complex_ ? 2 * n_ : n_; }
  std::string describe() const override { return plan_node("levinson", n_); }

 private:
  std::size_t n_;
  bool complex_;
};

std::optional<ClosedForm> levinson_count(const Problem& p) {
  return ClosedForm{p.complex ? "16N^2 - 16N + 2" : "4N^2 - N - 2", levinson_operations(p.n, p.complex)};
}

}  // namespace

Kernel toeplitz_levinson_kernel() {
  return {.name = "levinson",
          .summary = "Levinson's recursion over the leading blocks, in 4N^2 operations",
          .kinds = {Kind::toeplitz_solve},
          .features = real_or_complex,
          .planners = staged_planners<LevinsonSolver>(),
          .work = [](const Problem& p) { return levinson_operations(p.n, p.complex); },
          .error_epsilons = [](const Problem& p) { return summation_epsilons(size_of(p)); },
          .closed_form = levinson_count};
}

}  // namespace twiddle
