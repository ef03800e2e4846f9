// The tuned kernel for streams. Without a vector instruction set it stands for a textbook one, and its plan
// says so.
#include "kernels/simd/stream/tuned_sections.h"
#include "kernels/stream/textbook_sections.h"

namespace twiddle {
namespace {

/// Up to here the textbook's direct form is quicker than its transforms.
constexpr std::size_t longest_untuned_direct_form = 64;

template <class T>
const char* tuned_method_name(const simd::StreamLayout<T>& layout) {
  if (layout.size() > 1) return "simd-non-uniform";
  if (layout[0].method == simd::StreamMethod::prompt) return "simd-partitioned";
  return layout[0].method == simd::StreamMethod::saved ? "simd-overlap-save" : "simd-direct";
}

template <class T>
PlanPtr<T> plan_tuned_stream(const Problem& p, const PlanOptions<T>& options) {
  const auto targets = simd::targets_up_to<T>(options.isa);
  if (targets.empty()) {
    return std::make_unique<SummedSections<T>>("no-vector-code", p,
                                               p.taps <= longest_untuned_direct_form
                                                   ? direct_form_sections(p, options.operand)
                                                   : non_uniform_sections(p, options.operand));
  }
  const simd::StreamLayout<T> whole = simd::cheapest_stream_layout(targets, p);
  Sections<T> sections;
  std::size_t begin = 0;
  for (const simd::SectionLayout<T>& layout : whole) {
    const std::size_t end = p.complex ? 2 * layout.end : layout.end;
    const std::span<const T> taps = options.operand.subspan(begin, end - begin);
    const bool is_partitioned =
        layout.method == simd::StreamMethod::prompt || layout.method == simd::StreamMethod::deferred;
    sections.push_back(is_partitioned ? simd::partitioned_section(layout, p, taps)
                                      : simd::unpartitioned_section(layout, p, taps));
    begin = end;
  }
  return std::make_unique<SummedSections<T>>(tuned_method_name(whole), p, std::move(sections));
}

}  // namespace

Kernel simd_stream_kernel() {
  return {.name = "simd",
          .summary = "the direct form or partitions, vectorised, as a cost model finds quickest",
          .kinds = {Kind::conv},
          .planners = {plan_tuned_stream<float>, plan_tuned_stream<double>, nullptr},
          .memory_bytes =
              [](Problem p) {
                p.block = std::min(p.block, p.taps);  // A longer block is cut up.
                return partitions_bytes(p);
              },
          .subject = Subject::stream};
}

}  // namespace twiddle
