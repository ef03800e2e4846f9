#include "bench/compare/files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "bench/analysis/averages.h"
#include "bench/analysis/sequential.h"
#include "bench/records/recording.h"
#include "bench/support/text.h"

namespace twiddle::bench::compare {
namespace {

// Three against three fall wholly apart by chance one time in ten, so no gap between them is significant.
constexpr std::size_t fewest_repetitions = 4;

bool both_known_and_differ(const std::string& a, const std::string& b) {
  return !a.empty() && !b.empty() && a != b;
}

// How the CPUs differ, or "". Google Benchmark records no model, so its other fields stand in for one.
std::string cpu_difference(const Machine& base, const Machine& head) {
  if (both_known_and_differ(base.cpu_model, head.cpu_model))
    return base.cpu_model + " against " + head.cpu_model;
  if (both_known_and_differ(base.caches, head.caches))
    return "caches of " + base.caches + " against " + head.caches;
  if (!base.cpu_model.empty() && !head.cpu_model.empty()) return "";
  if (base.cpus > 0 && head.cpus > 0 && base.cpus != head.cpus) {
    return fmt::format("{:g} cores against {:g}", base.cpus, head.cpus);
  }
  if (base.steady_mhz > 0 && head.steady_mhz > 0 && std::abs(head.steady_mhz / base.steady_mhz - 1) > 0.05) {
    return fmt::format("{:g} MHz against {:g}", base.steady_mhz, head.steady_mhz);
  }
  return "";
}

std::string kernel_of(const RecordedCase& recorded) {
  return recorded.name.substr(recorded.name.rfind('/') + 1);
}

void keep_requested(Recording& recording, const Settings& settings) {
  std::unordered_map<std::string, const std::vector<std::string>*> problems;
  for (const Request& request : settings.requests) problems[to_string(request.problem)] = &request.kernels;
  std::erase_if(recording.cases, [&](const RecordedCase& recorded) {
    const auto problem = problems.find(recorded.name.substr(0, recorded.name.find('/')));
    if (!problems.empty() && problem == problems.end()) return true;
    const auto& kernels = settings.kernels.empty() && !problems.empty() ? *problem->second : settings.kernels;
    return !kernels.empty() && std::count(kernels.begin(), kernels.end(), kernel_of(recorded)) == 0;
  });
}

// A library that plans by measuring runs another plan in every process, which would pass for a change.
void leave_out_libraries(Recording& base, Recording& head, Comparison& comparison) {
  const auto is_library = [](const RecordedCase& recorded) { return recorded.third_party; };
  if (std::all_of(head.cases.begin(), head.cases.end(), is_library)) return;
  std::set<std::string> kernels;
  for (Recording* side : {&base, &head}) {
    for (const RecordedCase& recorded : side->cases) {
      if (recorded.third_party) kernels.insert(kernel_of(recorded));
    }
  }
  for (Recording* side : {&base, &head}) {
    std::erase_if(side->cases,
                  [&](const RecordedCase& recorded) { return kernels.contains(kernel_of(recorded)); });
  }
  if (kernels.empty()) return;
  comparison.notes.push_back("Outside libraries are left out unless --kernels names them: " +
                             join({kernels.begin(), kernels.end()}, ", ") + ".");
}

void compare_times(Case& result, const RecordedCase& base, const RecordedCase& head, double confidence) {
  const std::size_t samples = std::min(base.times_ns.size(), head.times_ns.size());
  if (samples == 0) {
    result.doubt = fmt::format("the {} has no usable time", base.times_ns.empty() ? "base" : "head");
    return;
  }
  Ratio ratio = unpaired_ratio(head.times_ns, base.times_ns, confidence);
  if (samples < fewest_repetitions) {
    ratio = {.value = ratio.value};
    result.doubt = fmt::format("too few repetitions: {} against {}, and each side needs {}",
                               base.times_ns.size(), head.times_ns.size(), fewest_repetitions);
  }
  result.timing = {
      .base_ns = median(base.times_ns), .head_ns = median(head.times_ns), .ratio = ratio, .samples = samples};
}

bool has_times(const Recording& recording) {
  return recording.command != "check" && recording.command != "count";
}

std::vector<Case> match_cases(const Recording& base, const Recording& head) {
  std::unordered_map<std::string, const RecordedCase*> unmatched;
  for (const RecordedCase& recorded : head.cases) unmatched[recorded.name] = &recorded;
  const double confidence =
      family_confidence(std::count_if(base.cases.begin(), base.cases.end(), [&](const auto& c) {
        return !c.times_ns.empty() && unmatched.contains(c.name);
      }));

  std::vector<Case> cases;
  for (const RecordedCase& before : base.cases) {
    Case& result = cases.emplace_back(Case{.name = before.name, .base = before.observation});
    const auto match = unmatched.extract(before.name);
    if (!match) continue;
    const RecordedCase& after = *match.mapped();
    result.head = after.observation;
    if (before.observation.status == "failed" && after.observation.status == "failed") {
      // Before Google Benchmark 1.8, an error was the only way to skip a case.
      result.base =
          result.head = {.status = "skipped", .reason = "error in both files: " + after.observation.reason};
    }
    if ((has_times(base) || has_times(head)) && before.observation.ok() && after.observation.ok()) {
      compare_times(result, before, after, confidence);
    }
  }
  for (const RecordedCase& after : head.cases) {
    if (unmatched.contains(after.name)) cases.push_back({.name = after.name, .head = after.observation});
  }
  return cases;
}

void note_what_times_show(const Recording& base, const Recording& head, bool across_cpus,
                          Comparison& comparison) {
  std::vector<std::string>& notes = comparison.notes;
  notes.emplace_back("Intervals come from the repetitions in each file and hold together at about 95%.");
  notes.emplace_back(
      "Two files cannot show whether the code changed or the machine did: they were not measured in turns, "
      "and "
      "each is one process. To settle a verdict, compare two programs or plugins.");
  if (both_known_and_differ(base.isa, head.isa)) {
    notes.push_back(fmt::format("The instruction sets differ: {} against {}.", base.isa, head.isa));
  }
  const std::string difference = cpu_difference(base.machine, head.machine);
  if (difference.empty()) {
    if (both_known_and_differ(base.machine.host, head.machine.host)) {
      notes.push_back(fmt::format("The hosts differ: {} against {}.", base.machine.host, head.machine.host));
    }
    return;
  }
  notes.push_back(
      fmt::format("The files come from different CPUs ({}), so times {}.", difference,
                  across_cpus ? "compare the machines too" : "are not judged without --across-cpus"));
  if (across_cpus) return;
  for (Case& result : comparison.cases) {
    if (result.timing) result.doubt = "different CPUs";
  }
}

std::string file_label(const std::string& path, const Recording& recording) {
  return recording.commit.empty() ? path : path + " (" + recording.commit + ")";
}

}  // namespace

Comparison compare_files(const Settings& settings) {
  Recording base = read_recording(settings.base);
  Recording head = read_recording(settings.head);
  if ((base.command == "count") != (head.command == "count")) {
    throw UsageError(
        "a file from `count` is neither checked nor timed, so it compares only with another such file");
  }
  Comparison comparison{.base = file_label(settings.base, base),
                        .head = file_label(settings.head, head),
                        .threshold = settings.threshold};
  keep_requested(base, settings);
  keep_requested(head, settings);
  if (settings.kernels.empty()) leave_out_libraries(base, head, comparison);
  if (both_known_and_differ(base.seed, head.seed)) {
    comparison.notes.emplace_back("The seeds differ, so errors are not compared.");
    for (RecordedCase& recorded : base.cases) recorded.observation.error.reset();
  }

  comparison.cases = match_cases(base, head);
  if (has_times(base) || has_times(head)) {
    note_what_times_show(base, head, settings.across_cpus, comparison);
  } else {
    comparison.notes.emplace_back("The files hold no times, so this says nothing about speed.");
  }
  return comparison;
}

}  // namespace twiddle::bench::compare
