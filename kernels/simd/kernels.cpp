// The tuned kernels. Without a vector instruction set, each stands for its textbook counterpart, and its
// plan tree says so.
#include "kernels/conv/blocks.h"
#include "kernels/conv/time_domain.h"
#include "kernels/core/best.h"
#include "kernels/core/numbers.h"
#include "kernels/core/textbook.h"
#include "kernels/simd/convolutions.h"
#include "kernels/simd/plans.h"
#include "kernels/simd/untuned.h"

namespace twiddle {
namespace {

constexpr Features tuned_with_operand = {
    .threads = simd::tuned_threads, .complex_systems = Support::native, .centred = Support::native};

template <class T>
PlanPtr<T> plan_any_transform(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  if (!targets.empty()) return simd::plan_transform(targets, p);
  const Planner<T> best_for_size = [](const Problem& signal, const PlanOptions<T>& /*options*/) {
    return make_plan<T>(best_kernel(signal.kind, signal.n), signal);
  };
  Kernel textbook{.kinds = {computed_as(p.kind), Kind::fft, Kind::ifft}, .features = works_in_place};
  std::get<Planner<T>>(textbook.planners) = best_for_size;
  return simd::without_vector_code(textbook, p, options);
}

template <class T>
PlanPtr<T> plan_direct(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  if (targets.empty()) return simd::without_vector_code(built_in_kernel("direct", p.kind), p, options);
  return simd::direct_convolution(targets, p, options);
}

template <class T>
PlanPtr<T> plan_overlap_save(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  if (targets.empty())
    return simd::without_vector_code(built_in_kernel("overlap-save", Kind::conv), as_convolution(p), options);
  return simd::overlap_save(targets, p, options);
}

template <class T>
PlanPtr<T> plan_either(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  const bool direct = !targets.empty() && terms_per_output(conv_form(p)) <= simd::cost::longest_signal_sum &&
                      simd::direct_cycles(targets, p) < simd::overlap_save_cycles(targets, p);
  return direct ? plan_direct(p, options) : plan_overlap_save(p, options);
}

template <class T>
PlanPtr<T> plan_circulant(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  if (targets.empty()) return simd::without_vector_code(built_in_kernel("via-fft", p.kind), p, options);
  return simd::circulant_solver(targets, p, options);
}

/// Tables and scratch along one dimension. Bluestein's three arrays are each over twice as long as the
/// signal.
double dimension_bytes(const Problem& p, std::size_t n) {
  const simd::Transform1d transform{.kind = computed_as(p.kind), .n = n};
  const std::size_t points = transform.type() == 1 ? 2 * transform.half_period() : n;
  const bool smooth = points == 1 || prime_factors(points).back() <= simd::max_radix;
  return (smooth ? 4 : 12) * 2 * scalar_bytes(p) * static_cast<double>(points);
}

/// Each thread has a panel of signals. Where the input cannot stay where it is, there may be a copy of it.
double transform_bytes(const Problem& p) {
  if (p.rows == 0 && p.batch == 1 && !is_strided(p)) return dimension_bytes(p, p.n);
  double bytes = 0;
  for (const Dimension& d : layout_of(p)) {
    const bool adjacent = d.in_stride == 1 && d.out_stride == 1 && d.n > simd::cost::longest_in_lanes;
    const std::size_t panel = adjacent ? 1 : std::min(simd::max_lanes, input_length(p) / d.n);
    if (d.transformed)
      bytes += static_cast<double>(p.threads * std::max<std::size_t>(panel, 1)) * dimension_bytes(p, d.n);
  }
  const bool copies =
      p.in_place ? is_strided(p) || input_length(p) != output_length(p) : p.kind == Kind::irfft;
  return bytes + (copies ? scalar_bytes(p) * static_cast<double>(input_length(p)) : 0);
}

double circulant_bytes(const Problem& p) { return 2 * dimension_bytes({.precision = p.precision}, p.n); }

double block_bytes(const Problem& p) {
  return static_cast<double>(p.threads) * layout_bytes(p, cheapest_overlap(p));
}

}  // namespace

Kernel simd_transform_kernel() {
  std::vector<Kind> kinds(all_kinds().begin(), all_kinds().end());
  std::erase_if(kinds, [](Kind kind) { return !is_transform(kind) || computed_as(kind) != kind; });
  return {.name = "simd",
          .summary = "the tuned path: vectorised mixed radix, Rader and Bluestein",
          .kinds = kinds,
          .features = {.scaling = Support::native,
                       .in_place = Support::native,
                       .batch = Support::native,
                       .two_dimensions = Support::native,
                       .threads = simd::tuned_threads,
                       .shapes = Support::native,
                       .strides = Support::native,
                       .inverse_trig = Support::native},
          .planners = {plan_any_transform<float>, plan_any_transform<double>, nullptr},
          .memory_bytes = transform_bytes};
}

Kernel simd_direct_kernel() {
  return {.name = "simd-direct",
          .summary = "the definition, vectorised, with a block of outputs in registers",
          .kinds = {Kind::conv},
          .features = tuned_with_operand,
          .planners = {plan_direct<float>, plan_direct<double>, nullptr},
          .work = [](const Problem& p) { return product_sum_work(p) / 4; },
          .error_epsilons = product_sum_epsilons};
}

Kernel simd_overlap_save_kernel() {
  return {.name = "simd-overlap-save",
          .summary = "overlap-save on the tuned passes, with an unsorted spectrum",
          .kinds = {Kind::conv},
          .features = tuned_with_operand,
          .planners = {plan_overlap_save<float>, plan_overlap_save<double>, nullptr},
          .memory_bytes = block_bytes};
}

Kernel simd_convolution_kernel() {
  return {.name = "simd",
          .summary = "simd-direct or simd-overlap-save, whichever a cost model finds faster",
          .kinds = {Kind::conv, Kind::toeplitz},
          .features = tuned_with_operand,
          .planners = {plan_either<float>, plan_either<double>, nullptr},
          .memory_bytes = block_bytes};
}

Kernel simd_circulant_kernel() {
  return {.name = "simd",
          .summary = "divides by the spectrum of the first column, between the tuned transforms",
          .kinds = {Kind::circulant_solve},
          .features = tuned_with_operand,
          .planners = {plan_circulant<float>, plan_circulant<double>, nullptr},
          .memory_bytes = circulant_bytes};
}

}  // namespace twiddle
