#include "bench/compare/live.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "bench/compare/instructions.h"
#include "bench/compare/pairs.h"
#include "bench/compare/side.h"
#include "bench/support/text.h"

namespace twiddle::bench::compare {
namespace {

// A suite names built-in kernels, which no plugin has.
const std::vector<std::string>& named_kernels(const Request& request, const Settings& settings) {
  return settings.kernels.empty() && !settings.plugins ? request.kernels : settings.kernels;
}

std::vector<std::string> kernels_for(const Request& request, const Settings& settings, Side& base,
                                     Side& head) {
  std::vector<std::string> kernels = named_kernels(request, settings);
  if (!kernels.empty()) return kernels;
  for (Side* side : {&base, &head}) {
    const Reply reply = side->ask({.request = "kernels", .problem = to_string(request.problem)});
    if (is_finding(reply.status)) {
      throw UsageError(fmt::format("{} cannot list its kernels: {}", side->label(), reply.reason));
    }
    kernels.insert(kernels.end(), reply.kernels.begin(), reply.kernels.end());
  }
  return kernels;
}

// Checks once, rather than in every pair of processes.
Comparison check_both_sides(const Settings& settings) {
  Side base(settings.base, settings);
  Side head(settings.head, settings);
  std::vector<Case> cases;
  for (const Request& request : settings.requests) {
    std::set<std::string> seen;
    for (const std::string& kernel : kernels_for(request, settings, base, head)) {
      if (!seen.insert(kernel).second) continue;
      Case& subject = cases.emplace_back(Case{.name = to_string(request.problem) + "/" + kernel});
      Query query = query_about(subject, "check");
      query.max_seconds = settings.timeout_seconds;
      query.steps = true;
      subject.base = observation_of(base.ask(query));
      subject.head = observation_of(head.ask(query));
    }
  }
  return {
      .base = base.label(), .head = head.label(), .threshold = settings.threshold, .cases = std::move(cases)};
}

// A mistyped name must not pass for a kernel that did not change.
void require_named_kernels_to_run(const std::vector<Case>& cases, const Settings& settings) {
  std::set<std::string> offered;
  std::map<std::string, std::string> refusals;
  for (const Case& subject : cases) {
    const std::string kernel = query_about(subject, "").kernel;
    if (!subject.base.value().declined() || !subject.head.value().declined()) offered.insert(kernel);
    refusals.emplace(kernel, subject.head.value().reason);
  }
  for (const Request& request : settings.requests) {
    for (const std::string& kernel : named_kernels(request, settings)) {
      if (offered.contains(kernel)) continue;
      throw UsageError(fmt::format("neither side runs {} on any of the problems: {}", in_quotes(kernel),
                                   refusals[kernel]));
    }
  }
}

}  // namespace

Comparison compare_live(const Settings& settings) {
  if (settings.instructions) require_valgrind();
  Comparison comparison = check_both_sides(settings);
  require_named_kernels_to_run(comparison.cases, settings);

  std::vector<Case*> sound;
  for (Case& subject : comparison.cases) {
    if (subject.base.value().ok() && subject.head.value().ok()) sound.push_back(&subject);
  }
  if (settings.instructions) {
    count_instructions(sound, settings);
    comparison.notes.emplace_back(
        "Instructions are counted under Valgrind, which has no AVX-512: a kernel that chooses its "
        "instruction set "
        "at run time is counted on a narrower one.");
  }
  if (settings.timing) {
    time_in_pairs(sound, settings);
    comparison.notes.emplace_back(
        "Each sample is a fresh pair of processes that take turns. The intervals hold together at 95%.");
  } else {
    comparison.notes.emplace_back("Nothing was timed.");
  }
  return comparison;
}

}  // namespace twiddle::bench::compare
