#include "python/extension/plan_cache.h"

#include <nanobind/nanobind.h>

#include <algorithm>
#include <list>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <tuple>

#include "python/extension/array_view.h"
#include "twiddle/twiddle.h"

namespace twiddle::python {
namespace {

constexpr std::align_val_t cache_line{64};

struct FreeScratch {
  void operator()(void* scratch) const { ::operator delete(scratch, cache_line); }
};
using Scratch = std::unique_ptr<void, FreeScratch>;

struct CachedPlan {
  Problem problem;
  std::string kernel;
  std::tuple<PlanPtr<float>, PlanPtr<double>> plan;
  std::size_t scratch_bytes = 0;
  std::size_t bytes = 0;
  Scratch idle_scratch;  ///< Empty while a thread has it. Another thread then allocates its own.
};

/// Newest first. Never destroyed, because a daemon thread may still run as the process exits.
std::list<std::shared_ptr<CachedPlan>>& recent_plans() {
  static auto* const plans = new std::list<std::shared_ptr<CachedPlan>>;
  return *plans;
}

/// Plans do not tell the size of their tables. Bluestein's, the largest, are a few complex values a point.
std::size_t rough_table_length(const Problem& problem) {
  constexpr std::size_t scalars_per_point = 8;
  if (!is_transform(problem.kind))
    return scalars_per_point * (problem.rows + problem.n + operand_length(problem));
  std::size_t points = 0;
  for (const std::size_t axis : transformed_axes(problem)) points += shape_of(problem)[axis];
  return scalars_per_point * points;
}

template <class T>
std::shared_ptr<CachedPlan> plan_afresh(const Problem& problem, std::string_view name) {
  const nanobind::gil_scoped_release released;
  validate(problem);
  const Kernel& kernel = kernel_named(name, problem);
  Problem planned = problem;
  if (!refusal(kernel, planned).empty()) planned.threads = 1;  // `workers` is only a ceiling.

  auto entry = std::make_shared<CachedPlan>();
  entry->problem = problem;
  entry->kernel = name;
  auto& plan = std::get<PlanPtr<T>>(entry->plan);
  try {
    plan = make_plan<T>(kernel, planned);
  } catch (const Unsupported& reason) {
    throw Unsupported(kernel.name + " declines " + to_string(problem) + ": " + reason.what());
  }
  entry->scratch_bytes = plan->scratch_length() * sizeof(T);
  entry->bytes = entry->scratch_bytes + rough_table_length(problem) * sizeof(T);
  return entry;
}

template <class T>
std::shared_ptr<CachedPlan> find_or_plan(const Problem& problem, std::string_view kernel) {
  auto& plans = recent_plans();
  const auto found = std::find_if(plans.begin(), plans.end(), [&](const auto& entry) {
    return entry->problem == problem && entry->kernel == kernel;
  });
  if (found != plans.end()) {
    plans.splice(plans.begin(), plans, found);
    return plans.front();
  }
  auto entry = plan_afresh<T>(problem, kernel);
  plans.push_front(entry);
  while (plans.size() > most_cached_plans || (plans.size() > 1 && cached_bytes() > most_cached_bytes)) {
    plans.pop_back();
  }
  return entry;
}

template <class T>
void execute_as(const Problem& problem, std::string_view kernel, const void* in, const void* operand,
                void* out, std::size_t values) {
  const std::shared_ptr<CachedPlan> entry = find_or_plan<T>(problem, kernel);
  Scratch scratch = std::move(entry->idle_scratch);
  if (!scratch) scratch.reset(::operator new(entry->scratch_bytes, cache_line));
  {
    std::optional<nanobind::gil_scoped_release> released;
    if (values >= fewest_values_without_gil) released.emplace();
    std::get<PlanPtr<T>>(entry->plan)
        ->execute({.in = static_cast<const T*>(in),
                   .out = static_cast<T*>(out),
                   .scratch = static_cast<T*>(scratch.get()),
                   .operand = static_cast<const T*>(operand)});
  }
  entry->idle_scratch = std::move(scratch);
}

}  // namespace

const Kernel& kernel_named(std::string_view name, const Problem& problem) {
  const Subject subject = subject_of(problem);
  return name.empty() ? default_kernel(problem.kind, subject) : built_in_kernel(name, problem.kind, subject);
}

void execute_cached(const Problem& problem, std::string_view kernel, const void* in, const void* operand,
                    void* out, std::size_t values) {
  const auto execute = problem.precision == Precision::f32 ? execute_as<float> : execute_as<double>;
  execute(problem, kernel, in, operand, out, values);
}

std::size_t cached_plans() { return recent_plans().size(); }

std::size_t cached_bytes() {
  std::size_t bytes = 0;
  for (const auto& entry : recent_plans()) bytes += entry->bytes;
  return bytes;
}

void clear_cached_plans() { recent_plans().clear(); }

}  // namespace twiddle::python
