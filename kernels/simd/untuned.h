// Without a vector instruction set, a tuned kernel stands for its textbook counterpart, and its plan tree
// says so.
#pragma once

#include "kernels/core/parallel.h"
#include "twiddle/kernel.h"

namespace twiddle::simd {

inline constexpr Support tuned_threads = threads_built_in ? Support::native : Support::none;

template <class T>
class NoVectorCode final : public Plan<T> {
 public:
  explicit NoVectorCode(PlanPtr<T> textbook) : textbook_(std::move(textbook)) {}

  void execute(const Arrays<T>& arrays) const override { textbook_->execute(arrays); }
  std::size_t scratch_length() const override { return textbook_->scratch_length(); }
  std::string describe() const override { return "no-vector-code(" + textbook_->describe() + ")"; }

 private:
  PlanPtr<T> textbook_;
};

template <class T>
PlanPtr<T> without_vector_code(const Kernel& textbook, Problem problem, const PlanOptions<T>& options) {
  problem.threads = 1;
  return std::make_unique<NoVectorCode<T>>(make_plan<T>(textbook, problem, options));
}

}  // namespace twiddle::simd
