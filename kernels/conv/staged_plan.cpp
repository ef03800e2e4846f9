#include "kernels/conv/staged_plan.h"

#include <cstdint>
#include <vector>

namespace twiddle {
namespace {

template <class T>
class BothStages final : public Plan<T> {
 public:
  BothStages(StagesPtr<T> stages, const Problem& problem, const PlanOptions<T>& options)
      : stages_(std::move(stages)), prepared_length_(whole_lines(stages_->prepared_length())) {
    if (!problem.fixed) return;
    if (prepared_length_ == 0) {
      kept_.assign(options.operand.begin(), options.operand.end());
      fixed_ = kept_.data();
      return;
    }
    kept_.resize(prepared_length_ + line_scalars);
    fixed_ = next_line(kept_.data());
    std::vector<T> scratch(stages_->scratch_length() + line_scalars);
    stages_->prepare(options.operand.data(), fixed_, next_line(scratch.data()));
    prepared_length_ = 0;
  }

  void execute(const Arrays<T>& arrays) const override {
    T* const scratch = next_line(arrays.scratch);
    const T* operand = fixed_ != nullptr ? fixed_ : arrays.operand;
    if (prepared_length_ != 0) {
      stages_->prepare(operand, scratch, scratch + prepared_length_);
      operand = scratch;
    }
    stages_->execute({arrays.in, arrays.out, scratch + prepared_length_, operand});
  }

  std::size_t scratch_length() const override {
    const std::size_t length = prepared_length_ + stages_->scratch_length();
    return length == 0 ? 0 : length + line_scalars;
  }

  std::string describe() const override { return stages_->describe(); }

 private:
  static constexpr std::size_t line_scalars = whole_lines(1);

  static T* next_line(T* array) {
    return array + (0 - reinterpret_cast<std::uintptr_t>(array)) % 64 / sizeof(T);
  }

  StagesPtr<T> stages_;
  std::size_t prepared_length_;  // What each execution has to prepare.
  std::vector<T> kept_;
  T* fixed_ = nullptr;
};

}  // namespace

template <class T>
PlanPtr<T> join_stages(StagesPtr<T> stages, const Problem& problem, const PlanOptions<T>& options) {
  return PlanPtr<T>(new BothStages<T>(std::move(stages), problem, options));
}

template PlanPtr<float> join_stages(StagesPtr<float>, const Problem&, const PlanOptions<float>&);
template PlanPtr<double> join_stages(StagesPtr<double>, const Problem&, const PlanOptions<double>&);
template PlanPtr<Counted> join_stages(StagesPtr<Counted>, const Problem&, const PlanOptions<Counted>&);

}  // namespace twiddle
