#include "tests/kernels/support.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <new>
#include <random>

#include "reference/oracle.h"

namespace {
thread_local std::size_t allocations = 0;
}

// Not inlined, or GCC would take them for a mismatched pair.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(std::max<std::size_t>(size, 1));
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace twiddle::test {
namespace {

/// Quadratic kernels stop at a few thousand points, and no other comes near this.
constexpr double most_work_a_point = 20000;

/// Longer signals are checked in double only: the two precisions share their index arithmetic.
constexpr std::size_t longest_in_float = 45000;

template <class T>
class GuardedArray {
 public:
  explicit GuardedArray(std::size_t length) : values_(length + 2 * margin, guard) {
    std::fill_n(data(), length, std::numeric_limits<T>::quiet_NaN());
  }

  T* data() { return values_.data() + margin; }
  bool intact() const {
    return std::count(values_.begin(), values_.begin() + margin, guard) == margin &&
           std::count(values_.end() - margin, values_.end(), guard) == margin;
  }

 private:
  static constexpr int margin = 33;
  static constexpr T guard = 1e30F;
  std::vector<T> values_;
};

/// OpenMP allocates when it first starts its threads.
template <class T>
void start_threads(const Plan<T>& plan, const Problem& problem) {
  std::vector<T> in(std::max(input_length(problem), output_length(problem)));
  std::vector<T> apart(output_length(problem));
  std::vector<T> scratch(plan.scratch_length());
  plan.execute({in.data(), problem.in_place ? in.data() : apart.data(), scratch.data()});
}

template <class T>
Signal run_as(const Kernel& kernel, const Problem& problem, const Signal& input) {
  const PlanPtr<T> plan = make_plan<T>(kernel, problem);
  const std::size_t outputs = output_length(problem);
  GuardedArray<T> in(problem.in_place ? std::max(input.size(), outputs) : input.size());
  GuardedArray<T> apart(outputs);
  GuardedArray<T> scratch(plan->scratch_length());
  std::copy(input.begin(), input.end(), in.data());
  const std::vector<T> before(in.data(), in.data() + input.size());
  T* out = problem.in_place ? in.data() : apart.data();

  if (problem.threads > 1) start_threads(*plan, problem);
  const std::size_t allocations_before = allocation_count();
  plan->execute({in.data(), out, scratch.data()});
  const bool allocated = allocation_count() != allocations_before;

  SCOPED_TRACE(to_string(problem) + " " + plan->describe());
  EXPECT_FALSE(allocated);
  EXPECT_TRUE(in.intact() && apart.intact() && scratch.intact());
  EXPECT_TRUE(problem.in_place || std::equal(before.begin(), before.end(), in.data()));
  return {out, out + outputs};
}

}  // namespace

std::size_t allocation_count() { return allocations; }

Signal noise(std::size_t length, std::uint64_t seed) {
  std::mt19937_64 bits(seed);
  Signal signal(length);
  for (double& value : signal) value = static_cast<double>(bits() >> 40) / (1 << 23) - 1;
  return signal;
}

std::vector<Kind> transform_kinds() {
  std::vector<Kind> kinds;
  std::copy_if(all_kinds().begin(), all_kinds().end(), std::back_inserter(kinds),
               [](Kind kind) { return is_transform(kind) && computed_as(kind) == kind; });
  return kinds;
}

std::vector<const Kernel*> kernels_for(const Problem& problem) {
  std::vector<const Kernel*> kernels;
  for (const Kernel& kernel : built_in_kernels()) {
    if (!refusal(kernel, problem).empty()) continue;
    const auto points = static_cast<double>(transform_points(problem) * transform_count(problem));
    if (estimate(kernel, problem).work < most_work_a_point * points) kernels.push_back(&kernel);
  }
  return kernels;
}

Signal run(const Kernel& kernel, const Problem& problem, const Signal& input) {
  return problem.precision == Precision::f32 ? run_as<float>(kernel, problem, input)
                                             : run_as<double>(kernel, problem, input);
}

Signal exact_output(const Problem& problem, const Signal& input) {
  const std::vector<long double> output =
      reference::oracle(problem, std::vector<long double>(input.begin(), input.end()));
  return {output.begin(), output.end()};
}

double relative_error(const Signal& actual, const Signal& expected) {
  if (actual.size() != expected.size()) return HUGE_VAL;
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < actual.size(); ++i) {
    error += (actual[i] - expected[i]) * (actual[i] - expected[i]);
    size += expected[i] * expected[i];
  }
  if (!std::isfinite(error)) return HUGE_VAL;
  return error == 0 ? 0 : std::sqrt(error / size);
}

double error_bound(const Kernel& kernel, const Problem& problem) {
  const double usual = 2 + std::log2(transform_points(problem));
  const double epsilon = problem.precision == Precision::f32 ? std::numeric_limits<float>::epsilon()
                                                             : std::numeric_limits<double>::epsilon();
  return epsilon * std::max(usual, estimate(kernel, problem).error_epsilons);
}

void expect_output(const Kernel& kernel, Problem problem, const Signal& input, const Signal& expected) {
  for (const Precision precision : {Precision::f64, Precision::f32}) {
    if (precision == Precision::f32 && problem.n > longest_in_float) continue;
    problem.precision = precision;
    EXPECT_LE(relative_error(run(kernel, problem, input), expected), error_bound(kernel, problem))
        << to_string(problem) << " " << kernel.name;
  }
}

std::size_t expect_all_match_oracle(const Problem& problem) {
  const Signal input = noise(input_length(problem), problem.n);
  const Signal expected = exact_output(problem, input);
  const std::vector<const Kernel*> kernels = kernels_for(problem);
  for (const Kernel* kernel : kernels) expect_output(*kernel, problem, input, expected);
  return kernels.size();
}

}  // namespace twiddle::test
