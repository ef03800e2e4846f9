#include <nlohmann/json.hpp>

#include "bench/cli/views/comparison_formats.h"

namespace twiddle::bench::compare {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson side_as_json(const Observation& side) {
  OrderedJson object = {{"status", status_name(side.status)}};
  if (!side.reason.empty()) object["reason"] = side.reason;
  if (side.error) object["error"] = *side.error;
  if (side.operations) object["operations"] = *side.operations;
  if (side.instructions) object["instructions"] = *side.instructions;
  return object;
}

OrderedJson case_as_json(const Case& result) {
  OrderedJson object = {
      {"name", result.name}, {"verdict", verdict_name(result.verdict)}, {"notes", result.notes}};
  if (result.base) object["base"] = side_as_json(*result.base);
  if (result.head) object["head"] = side_as_json(*result.head);
  if (result.timing) {
    const Timing& timing = *result.timing;
    object["base"]["median_ns"] = timing.base_ns;
    object["head"]["median_ns"] = timing.head_ns;
    object["samples"] = timing.samples;
    object["ratio"] = timing.ratio.value;
    if (timing.ratio.has_interval()) {
      object["ratio_low"] = timing.ratio.low;
      object["ratio_high"] = timing.ratio.high;
    }
  }
  return object;
}

}  // namespace

std::string as_json(const Comparison& comparison) {
  OrderedJson document = {{"twiddle_comparison", 1},
                          {"base", comparison.base},
                          {"head", comparison.head},
                          {"threshold_percent", 100 * comparison.threshold},
                          {"exit_status", static_cast<int>(exit_status(comparison))},
                          {"notes", comparison.notes}};
  for (const Case& result : comparison.cases) document["cases"].push_back(case_as_json(result));
  return document.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + "\n";
}

}  // namespace twiddle::bench::compare
