#include "bench/cli/commands/sweep_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <set>

#include "bench/cli/views/sweep_display.h"
#include "bench/support/interruption.h"
#include "bench/support/text.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

/// Refuses an input that does not do for every job, and says once each what a user should know of it.
void take_input(const std::string& source, const ReadOptions& reading, Sweep& sweep) {
  std::size_t longest = 0;
  for (const Job& job : sweep.jobs()) longest = std::max(longest, input_length(job.problem));
  const auto input = std::make_shared<InputSamples>(source, reading, longest);
  for (const std::string& warning : input->warnings()) print_diagnostic(warning);
  const RecordedSamples samples = [input](std::size_t scalars, bool complex) {
    return input->take(scalars, complex);
  };
  std::set<std::string> notes = {""};
  for (const Job& job : sweep.jobs()) {
    try {
      input->require(input_length(job.problem), has_complex_input(job.problem));
    } catch (const std::exception& error) {
      throw UsageError(to_string(job.problem) + ": " + error.what());
    }
    if (const std::string note = recording_note(job.problem, samples); notes.insert(note).second) {
      print_diagnostic(to_string(job.problem) + ": " + note);
    }
  }
  sweep.use_recording(samples, input->description());
}

/// The built-in kernels' success must not be taken for the plugin's.
void warn_if_no_plugin_ran(const Sweep& sweep, const SweepOutcome& outcome) {
  if (sweep.settings().plugins.empty()) return;
  for (const ProblemCases& cases : outcome.results) {
    for (const Case& c : cases) {
      if (c.status != CaseStatus::ok && !is_finding(c.status)) continue;
      const Kernel* kernel = sweep.catalog().find(c.kernel, c.problem);
      if (kernel != nullptr && sweep.catalog().is_from_plugin(*kernel)) return;
    }
  }
  print_diagnostic("no kernel of a plugin was run, so these results say nothing about it");
}

}  // namespace

ExitStatus run_sweep(const Settings& settings, ReadOptions reading) {
  Sweep sweep(settings);
  for (const std::string& name : sweep.catalog().replaced())
    print_diagnostic("a plugin's kernel replaces Twiddle's " + in_quotes(name));
  reading.seed = settings.seed;
  if (!settings.input.empty()) take_input(settings.input, reading, sweep);
  SweepDisplay display(sweep);
  // The file is written first, since a closed standard output must not cost it.
  const SweepOutcome outcome = sweep.run(display);
  display.conclude(outcome);

  if (outcome.finished != sweep.jobs().size()) {
    const std::size_t begun = outcome.results.size() - outcome.finished;
    print_diagnostic(fmt::format(
        "interrupted with {} of {} problems done{}{}", outcome.finished, sweep.jobs().size(),
        begun != 0 ? fmt::format(" and {} begun", begun) : "",
        !settings.out.empty() && outcome.any_ran ? "; they are saved, and --resume goes on from there" : ""));
    end_by_interruption();
  }
  if (!outcome.any_ran && settings.mode != Mode::list) {
    throw UsageError("nothing was run: every case is unsupported or skipped");
  }
  if (checks_kernels(settings.mode)) warn_if_no_plugin_ran(sweep, outcome);
  return outcome.any_finding ? ExitStatus::finding : ExitStatus::ok;
}

}  // namespace twiddle::bench
