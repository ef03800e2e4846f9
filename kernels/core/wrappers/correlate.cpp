// Correlation is convolution with the taps turned: reversed and conjugated. Reversing the flat array of an
// image's taps reverses both of their dimensions.
#include "kernels/core/wrappers/correlate.h"

#include <algorithm>
#include <vector>

#include "kernels/core/complex.h"
#include "kernels/core/wrappers/wrappers.h"

namespace twiddle {
namespace {

template <class T>
void turn_taps(const T* taps, std::size_t scalars, bool complex, T* turned) {
  if (!complex) {
    std::reverse_copy(taps, taps + scalars, turned);
    return;
  }
  const std::size_t count = scalars / 2;
  for (std::size_t k = 0; k < count; ++k) as_complex(turned)[k] = conj(as_complex(taps)[count - 1 - k]);
}

template <class T>
class Correlation final : public Plan<T> {
 public:
  Correlation(const Problem& problem, PlanPtr<T> convolution)
      : scalars_(operand_length(problem)), complex_(problem.complex), convolution_(std::move(convolution)) {}

  void execute(const Arrays<T>& arrays) const override {
    turn_taps(arrays.operand, scalars_, complex_, arrays.scratch);
    convolution_->execute({arrays.in, arrays.out, arrays.scratch + whole_lines(scalars_), arrays.scratch});
  }

  std::size_t scratch_length() const override {
    return whole_lines(scalars_) + convolution_->scratch_length();
  }
  std::string describe() const override { return "turn-taps(" + convolution_->describe() + ")"; }

 private:
  std::size_t scalars_;
  bool complex_;
  PlanPtr<T> convolution_;
};

}  // namespace

template <class T>
PlanPtr<T> wrap_correlate(const Problem& problem, PlanOptions<T> options,
                          const std::function<PlanPtr<T>(const PlanOptions<T>&)>& plan_convolution) {
  if (!problem.fixed) return std::make_unique<Correlation<T>>(problem, plan_convolution(options));
  std::vector<T> turned(options.operand.size());
  turn_taps(options.operand.data(), turned.size(), problem.complex, turned.data());
  options.operand = turned;
  return plan_convolution(options);
}

template PlanPtr<float> wrap_correlate(const Problem&, PlanOptions<float>,
                                       const std::function<PlanPtr<float>(const PlanOptions<float>&)>&);
template PlanPtr<double> wrap_correlate(const Problem&, PlanOptions<double>,
                                        const std::function<PlanPtr<double>(const PlanOptions<double>&)>&);
template PlanPtr<Counted> wrap_correlate(const Problem&, PlanOptions<Counted>,
                                         const std::function<PlanPtr<Counted>(const PlanOptions<Counted>&)>&);

}  // namespace twiddle
