// The data of one problem, and kernels' plans for it: what is checked, counted and timed.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "bench/measure/timing.h"
#include "twiddle/kernel.h"

namespace twiddle::bench {

class InputSamples;

struct WorkloadOptions {
  std::uint64_t seed = 1;
  const InputSamples* input = nullptr;  ///< Checked as well as noise, and timed in its place.
  Isa isa = Isa::best;
  std::optional<double> tolerance;  ///< Replaces every kernel's error bound.
};

struct PlanFacts {
  std::string tree;
  double nanoseconds = 0;
  std::uint64_t heap_bytes = 0;  ///< What planning and the first checked execution left allocated.
  std::uint64_t scratch_bytes = 0;
};

/// The errors are as in the results format, and absent where the check did not get that far.
struct CheckResult {
  std::string fault;  ///< What is wrong. Empty if the kernel passed.
  std::optional<double> error, max_error, input_error;
  double error_bound = 0;
};

/// Told what is about to happen ("executing off alignment"), so that a crash can be described.
using StepListener = std::function<void(const std::string&)>;

/// One kernel's plan for a workload, which must outlive it. A faulty kernel may crash or hang any call.
class Trial {
 public:
  virtual ~Trial() = default;

  virtual const PlanFacts& facts() const = 0;
  virtual CheckResult check(const StepListener& listener = {}) = 0;

  /// One more execution on noise, for a plan that has been used since its check. Returns the fault, or "".
  virtual std::string recheck() = 0;

  /// Times executions on arrays that all trials of the workload share. With `warm_up`, one untimed
  /// execution goes first. In place, each execution starts by restoring the input.
  virtual Batch time(std::uint64_t iterations, bool warm_up = true) = 0;

  /// One of the executions that time() times, with no loop around it.
  virtual void execute() = 0;
};

struct Count {
  std::optional<OperationCount> operations;
  bool self_reported = false;
  std::optional<ClosedForm> closed_form;
  std::string note;  ///< Why there are no operations.
};

class Workload {
 public:
  /// Makes the data. The oracle runs in prepare_answers(), or else at the first check.
  static std::unique_ptr<Workload> make(const Problem& problem, const WorkloadOptions& options = {});
  virtual ~Workload() = default;

  virtual void prepare_answers() = 0;

  /// Throws Unsupported if the kernel declines.
  virtual std::unique_ptr<Trial> plan(const Kernel& kernel) = 0;

  /// Executes the kernel once on the counting scalar, or asks its library. Throws Unsupported if it declines.
  virtual Count count(const Kernel& kernel) = 0;

  /// Times what Trial::time adds to an in-place execution.
  virtual Batch time_restoring(std::uint64_t iterations) = 0;
};

}  // namespace twiddle::bench
