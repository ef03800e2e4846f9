// The tuned kernels for images.
#include <optional>

#include "kernels/core/textbook.h"
#include "kernels/simd/codelets.h"
#include "kernels/simd/costs.h"
#include "kernels/simd/image/plans.h"
#include "kernels/simd/image/tile_choice.h"
#include "kernels/simd/untuned.h"

namespace twiddle {
namespace {

enum class ImageMethod { direct, tiles, quicker };

constexpr const char* image_kernel_name(ImageMethod method) {
  if (method == ImageMethod::quicker) return "simd";
  return method == ImageMethod::direct ? "simd-direct" : "simd-overlap-save";
}

/// Null without a vector instruction set.
template <class T>
const simd::ImageCodelets<T>* image_codelets(Isa isa) {
  static const auto tables = [] {
    std::array<simd::ImageCodelets<T>, static_cast<std::size_t>(Isa::scalar)> by_isa;
    for (const simd::Codelets<T>* target : simd::targets_up_to<T>(Isa::best)) {
      simd::ImageCodelets<T>& table = by_isa.at(static_cast<std::size_t>(target->isa));
      table.isa = target->isa;
      simd::add_image_sums(table);
      simd::add_image_moves(table);
      simd::add_image_passes(table);
    }
    return by_isa;
  }();
  const auto targets = simd::targets_up_to<T>(isa);
  return targets.empty() ? nullptr : &tables.at(static_cast<std::size_t>(targets.front()->isa));
}

/// Where image and taps are both one row, or both one column, the same arrays are a signal and its taps.
std::optional<Problem> image_as_signal(Problem p) {
  if (p.n == 1 && p.taps == 1) {
    std::swap(p.n, p.rows);
    std::swap(p.taps, p.tap_rows);
  }
  if (p.rows != 1 || p.tap_rows != 1) return std::nullopt;
  p.rows = p.tap_rows = 0;
  return p;
}

template <class T>
bool sums_are_quicker(const simd::ImageCodelets<T>* codelets, const Problem& p) {
  if (terms_per_output(image_form(p)) > simd::cost::longest_image_sum) return false;
  if (codelets == nullptr) return image_sum_work(p) < tiles_cost(p, tile_layouts(p).front());
  return simd::direct_image_cycles(*codelets, p) < simd::choose_tile(p, codelets->lanes).cycles;
}

template <class T, ImageMethod method>
PlanPtr<T> plan_tuned_image(const Problem& p, const PlanOptions<T>& options) {
  if (const std::optional<Problem> signal = image_as_signal(p))
    return make_plan<T>(built_in_kernel(image_kernel_name(method), Kind::conv), *signal, options);
  const simd::ImageCodelets<T>* codelets = image_codelets<T>(options.isa);
  const bool direct =
      method == ImageMethod::quicker ? sums_are_quicker(codelets, p) : method == ImageMethod::direct;
  if (codelets == nullptr) {
    const Kernel& textbook = built_in_kernel(direct ? "direct" : "overlap-save", Kind::conv, Subject::image);
    return simd::without_vector_code(textbook, p, options);
  }
  return direct ? simd::direct_image(*codelets, p, options) : simd::tiled_image(*codelets, p, options);
}

double tuned_tile_bytes(const Problem& p) {
  const std::size_t lanes = p.precision == Precision::f32 ? simd::max_lanes : simd::max_lanes / 2;
  return static_cast<double>(p.threads) * tiles_bytes(p, simd::choose_tile(p, lanes).layout);
}

template <ImageMethod method>
Kernel tuned_image_kernel(Kernel kernel) {
  kernel.name = image_kernel_name(method);
  kernel.kinds = {Kind::conv};
  kernel.subject = Subject::image;
  kernel.features.threads = simd::tuned_threads;
  kernel.planners = {plan_tuned_image<float, method>, plan_tuned_image<double, method>, nullptr};
  return kernel;
}

}  // namespace

Kernel simd_image_direct_kernel() {
  return tuned_image_kernel<ImageMethod::direct>(
      {.summary = "the definition, vectorised, with several rows of outputs in registers",
       .work = [](const Problem& p) { return image_sum_work(p) / 8; },
       .error_epsilons = image_sum_epsilons});
}

Kernel simd_image_overlap_save_kernel() {
  return tuned_image_kernel<ImageMethod::tiles>(
      {.summary = "overlap-save on tiles that stay in cache, with an unsorted spectrum",
       .memory_bytes = tuned_tile_bytes});
}

Kernel simd_image_kernel() {
  return tuned_image_kernel<ImageMethod::quicker>(
      {.summary = "simd-direct or simd-overlap-save, whichever a cost model finds faster",
       .memory_bytes = tuned_tile_bytes});
}

}  // namespace twiddle
