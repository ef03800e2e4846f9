#include "bench/measure/workload.h"

#include <malloc.h>

#include <array>
#include <cstdlib>

#include "bench/measure/answer.h"
#include "bench/measure/buffers.h"
#include "bench/measure/data.h"
#include "bench/problems/measures.h"
#include "bench/support/clock.h"
#include "reference/packed_plan.h"
#include "twiddle/count.h"

namespace twiddle::bench {
namespace {

/// Asks the allocator, so that every library is measured alike and none is taken at its word.
std::int64_t heap_in_use() {
  // glibc counts the small free blocks in a thread's cache as in use. Filling the cache makes that a
  // constant.
  for (std::size_t size = 24; size <= 1032; size += 16) {
    std::array<void* volatile, 16> blocks{};
    for (auto& block : blocks) block = std::malloc(size);
    for (auto& block : blocks) std::free(block);
  }
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<std::int64_t>(heap.uordblks + heap.hblkhd);
}

template <class T>
class IdlePlan final : public Plan<T> {
 public:
  void execute(const Arrays<T>& /*arrays*/) const override {}
  std::string describe() const override { return "idle"; }
};

template <class T>
struct Dataset {
  std::vector<T> input;
  std::unique_ptr<Answer<T>> answer;
};

template <class T>
class TypedWorkload final : public Workload {
 public:
  TypedWorkload(const Problem& problem, const WorkloadOptions& options)
      : problem(problem),
        options(options),
        operand(noise_operand<T>(problem, options.seed)),
        noise{noise_input<T>(problem, options.seed)} {
    if (options.input != nullptr) recording.input = recorded_input<T>(problem, *options.input);
  }

  void prepare_answers() override {
    for (Dataset<T>* data : {&noise, &recording}) {
      if (data->answer || data->input.empty()) continue;
      data->answer = std::make_unique<Answer<T>>(problem, data->input, operand);
    }
  }

  std::unique_ptr<Trial> plan(const Kernel& kernel) override;

  Count count(const Kernel& kernel) override {
    if (const std::string reason = refusal(kernel, problem); !reason.empty()) throw Unsupported(reason);
    if (is_countable(kernel)) {
      const std::vector<double> input(timed_input().begin(), timed_input().end());
      const std::vector<double> values(operand.begin(), operand.end());
      return {.operations = count_operations(kernel, problem, input, values),
              .closed_form = closed_form(kernel, problem)};
    }
    if (!kernel.self_reported_count)
      return {.note = "cannot be counted: it does not run on the counting scalar"};
    const std::optional<OperationCount> reported = kernel.self_reported_count(problem);
    if (!reported) return {.note = "cannot be counted: its library states no count for this problem"};
    return {.operations = reported, .self_reported = true};
  }

  Batch time_restoring(std::uint64_t iterations) override { return time(IdlePlan<T>(), iterations, true); }

  Batch time(const Plan<T>& plan, std::uint64_t iterations, bool warm_up) {
    const std::vector<T>& input = timed_input();
    Buffers<T>& buffers = timing_buffers(plan);
    buffers.load(input, operand);  // Nothing that the previous kernel did may reach this one.
    if (warm_up) plan.execute(buffers.arrays());
    const T* restore_from = problem.in_place ? input.data() : nullptr;
    return time_executions(plan, buffers.arrays(), iterations, restore_from, input.size());
  }

  void execute(const Plan<T>& plan) {
    const Arrays<T> arrays = timing_buffers(plan).arrays();
    if (problem.in_place) std::copy(timed_input().begin(), timed_input().end(), arrays.out);
    plan.execute(arrays);
  }

  const Problem problem;
  const WorkloadOptions options;
  const std::vector<T> operand;
  Dataset<T> noise;
  Dataset<T> recording;  ///< Empty without --input.

 private:
  const std::vector<T>& timed_input() const {
    return recording.input.empty() ? noise.input : recording.input;
  }

  Buffers<T>& timing_buffers(const Plan<T>& plan) {
    if (!timing_buffers_ || timing_buffers_->scratch_length() < plan.scratch_length()) {
      timing_buffers_.reset();
      timing_buffers_ = std::make_unique<Buffers<T>>(problem, plan.scratch_length(), true);
      timing_buffers_->load(timed_input(), operand);
    }
    return *timing_buffers_;
  }

  std::unique_ptr<Buffers<T>> timing_buffers_;
};

template <class T>
class TypedTrial final : public Trial {
 public:
  TypedTrial(TypedWorkload<T>& workload, const Kernel& kernel)
      : work_(workload),
        noise_bounds_(noise_bounds(kernel, workload.problem, workload.options.tolerance)),
        recording_bounds_(recording_bounds(kernel, workload.problem, workload.options.tolerance)) {
    const std::int64_t heap = heap_in_use();
    const double start = monotonic_seconds();
    plan_ = make_plan<T>(kernel, work_.problem, {.isa = work_.options.isa, .operand = work_.operand});
    facts_.nanoseconds = 1e9 * (monotonic_seconds() - start);
    add_heap_since(heap);
    timed_plan_ = &reference::timed_part(*plan_);
    facts_.tree = plan_->describe();
    facts_.scratch_bytes = plan_->scratch_length() * sizeof(T);
  }

  const PlanFacts& facts() const override { return facts_; }

  CheckResult check(const StepListener& listener) override {
    work_.prepare_answers();
    CheckResult result{.error_bound = noise_bounds_.relative};
    const auto step = [&](const std::string& when, const Dataset<T>& data, Factors factors, bool aligned) {
      if (listener) listener(when.empty() ? "executing" : "executing " + when);
      Judgement judgement = judge_execution(data, factors, aligned);
      if (!judgement.fault.empty()) result.fault = (when.empty() ? "" : when + ": ") + judgement.fault;
      return judgement;
    };

    const Judgement first = step("", work_.noise, {}, true);
    result.error = first.error;
    result.max_error = first.max_error;
    // Other values, so that a plan cannot pass by remembering its last output or operand.
    const Factors other = {-2, work_.problem.fixed || work_.operand.empty() ? 1.0 : 4.0};
    if (result.fault.empty()) step("a second time", work_.noise, other, true);
    if (result.fault.empty()) step("one element off alignment", work_.noise, {}, false);
    if (result.fault.empty() && work_.recording.answer) {
      result.input_error = step("on the given input", work_.recording, {}, true).error;
    }
    return result;
  }

  std::string recheck() override {
    work_.prepare_answers();
    return judge_execution(work_.noise, {}, true).fault;
  }

  Batch time(std::uint64_t iterations, bool warm_up) override {
    return work_.time(*timed_plan_, iterations, warm_up);
  }

  void execute() override { work_.execute(*timed_plan_); }

 private:
  void add_heap_since(std::int64_t earlier) {
    facts_.heap_bytes += static_cast<std::uint64_t>(std::max<std::int64_t>(heap_in_use() - earlier, 0));
  }

  Judgement judge_execution(const Dataset<T>& data, Factors factors, bool aligned) {
    Buffers<T> buffers(work_.problem, plan_->scratch_length(), aligned);
    buffers.load(data.input, work_.operand, factors);
    const std::int64_t heap = has_executed_ ? 0 : heap_in_use();
    try {
      plan_->execute(buffers.arrays());
    } catch (const NumericalError& error) {
      return {std::string("gave no answer: ") + error.what()};
    }
    if (!has_executed_) add_heap_since(heap);  // Some libraries finish planning on first use.
    has_executed_ = true;

    const double factor =
        is_solver(work_.problem.kind) ? factors.input / factors.operand : factors.input * factors.operand;
    Judgement judgement = data.answer->judge(buffers.output(), factor,
                                             &data == &work_.noise ? noise_bounds_ : recording_bounds_);
    const std::string damage = buffers.damage(data.input, work_.operand, factors);
    if (!damage.empty()) judgement.fault = damage;
    return judgement;
  }

  TypedWorkload<T>& work_;
  ErrorBounds noise_bounds_, recording_bounds_;
  PlanPtr<T> plan_;
  const Plan<T>* timed_plan_ = nullptr;
  PlanFacts facts_;
  bool has_executed_ = false;
};

template <class T>
std::unique_ptr<Trial> TypedWorkload<T>::plan(const Kernel& kernel) {
  if (const std::string reason = refusal(kernel, problem); !reason.empty()) throw Unsupported(reason);
  return std::make_unique<TypedTrial<T>>(*this, kernel);
}

}  // namespace

std::unique_ptr<Workload> Workload::make(const Problem& problem, const WorkloadOptions& options) {
  if (problem.precision == Precision::f32) return std::make_unique<TypedWorkload<float>>(problem, options);
  return std::make_unique<TypedWorkload<double>>(problem, options);
}

}  // namespace twiddle::bench
