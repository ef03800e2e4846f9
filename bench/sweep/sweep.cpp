#include "bench/sweep/sweep.h"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <memory>
#include <unordered_map>

#include "bench/analysis/ranking.h"
#include "bench/cli/views/listing.h"
#include "bench/cli/views/progress.h"
#include "bench/cli/views/views.h"
#include "bench/measure/machine/machine.h"
#include "bench/problems/measures.h"
#include "bench/records/results_file.h"
#include "bench/signals/files/signal.h"
#include "bench/support/build_info.h"
#include "bench/support/table.h"
#include "bench/support/text.h"
#include "bench/sweep/budget.h"
#include "bench/sweep/context.h"
#include "bench/sweep/interruption.h"
#include "bench/sweep/supervisor.h"

namespace twiddle::bench {
namespace {

/// Threads beyond this number take turns on a CPU.
std::size_t usable_cpus() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return this_machine().num_cpus;
  return CPU_COUNT(&allowed);
}

CatalogOptions catalog_options(const Settings& settings) {
  CatalogOptions options{.plugins = settings.plugins, .fftw = {settings.wisdom, settings.fftw_time_limit}};
  if (settings.kernels.empty()) return options;
  options.wanted = settings.kernels;
  if (!settings.baseline.empty()) options.wanted->push_back(settings.baseline);
  return options;
}

/// The one that was asked for; else FFTW, if it takes part; else the first kernel.
std::string baseline_of(const Settings& settings, const std::vector<Job>& jobs) {
  if (!settings.baseline.empty()) return settings.baseline;
  for (const char* usual : {"fftw", "fftw-estimate"}) {
    for (const Job& job : jobs) {
      const auto is_usual = [&](const Entry& entry) { return entry.name == usual; };
      if (std::any_of(job.entries.begin(), job.entries.end(), is_usual)) return usual;
    }
  }
  return jobs[0].entries[0].name;
}

std::unique_ptr<InputSamples> read_input(const Settings& settings, const std::vector<Job>& jobs) {
  if (settings.input.empty()) return nullptr;
  std::size_t longest = 0;
  for (const Job& job : jobs) longest = std::max(longest, input_length(job.problem));
  const DecimalMark decimal = parse_decimal_mark(settings.decimal);
  auto input = std::make_unique<InputSamples>(
      settings.input, ReadOptions{.column = settings.column, .decimal = decimal, .seed = settings.seed},
      longest);
  for (const std::string& warning : input->warnings()) print_diagnostic(warning);
  for (const Job& job : jobs) {
    try {
      input->require(input_length(job.problem), has_complex_input(job.problem));
    } catch (const std::exception& error) {
      throw UsageError(to_string(job.problem) + ": " + error.what());
    }
  }
  return input;
}

/// Wisdom makes plans cheaper as it grows, but all shards must split the sweep alike.
void cost_without_wisdom(std::vector<Job>& jobs, Settings settings) {
  settings.wisdom.clear();
  const Catalog catalog(catalog_options(settings));
  const std::vector<Job> unwise = plan_jobs(settings, catalog);
  for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i].seconds = unwise[i].seconds;
}

class Sweep {
 public:
  explicit Sweep(const Settings& settings)
      : settings_(settings),
        catalog_(catalog_options(settings)),
        options_{.seed = settings.seed, .isa = parse_isa(settings.isa), .tolerance = settings.tolerance} {
    if (!settings.baseline.empty()) catalog_.require(settings.baseline);
    jobs_ = plan_jobs(settings, catalog_);
    settings_.baseline = baseline_of(settings, jobs_);
    input_ = read_input(settings, jobs_);
    options_.input = input_.get();
    if (!settings.out.empty()) {
      file_.emplace(settings.out);
      saved_.context = describe_sweep(settings_, catalog_, jobs_, isa_in_use());
    }
    if (settings.shard && !settings.wisdom.empty()) cost_without_wisdom(jobs_, settings);
    if (settings.shard) jobs_ = shard_of(std::move(jobs_), *settings.shard);
  }

  ExitStatus run() {
    catch_interruptions();
    if (file_) begin_file(*file_);
    if (settings_.mode == Mode::run) print_heading();
    const SweepResults results = run_jobs();
    const bool complete = results.size() == jobs_.size();
    const auto any_case = [&](auto holds) {
      return std::any_of(results.begin(), results.end(), [&](const ProblemCases& cases) {
        return std::any_of(cases.begin(), cases.end(), [&](const Case& c) { return holds(c.status); });
      });
    };
    const bool any_finding = any_case(is_finding);
    const bool any_ran = any_finding || any_case([](CaseStatus status) { return status == CaseStatus::ok; });

    // The file comes first, since a closed standard output must not cost it. An earlier file is worth more
    // than one without results.
    if (file_ && !any_ran && !settings_.shard && file_->would_replace_a_file()) {
      file_->abandon();
    } else if (file_) {
      file_->finish(with_completeness(saved_.context, complete), results);
    }
    if (!results.empty()) print_conclusions(results);
    if (!complete) {
      print_diagnostic(
          fmt::format("interrupted after {} of {} problems{}", results.size(), jobs_.size(),
                      file_ && any_ran ? "; they are saved, and --resume goes on from there" : ""));
      end_by_interruption();
    }
    if (!any_ran && settings_.mode != Mode::list)
      throw UsageError("nothing was run: every case is unsupported or skipped");
    if (settings_.mode == Mode::run || settings_.mode == Mode::check) warn_if_no_plugin_ran(results);
    return any_finding ? ExitStatus::finding : ExitStatus::ok;
  }

 private:
  /// Results on standard output must stay JSON for the program that reads them.
  void print_now(const std::string& text) const {
    std::FILE* stream = settings_.out == "/dev/stdout" && !is_terminal(stdout) ? stderr : stdout;
    std::fputs(text.c_str(), stream);
    std::fflush(stream);
  }

  Isa isa_in_use() const { return options_.isa == Isa::best ? available_isas().front() : options_.isa; }

  void begin_file(ResultsFile& file) {
    std::optional<SavedResults> earlier = settings_.resume ? file.recover(saved_.context) : std::nullopt;
    if (earlier) {
      saved_ = std::move(*earlier);
      print_diagnostic(
          fmt::format("resuming: {} of {} problems are done", saved_.problems.size(), jobs_.size()));
    } else if (settings_.mode == Mode::run) {
      std::uint64_t largest = 0;
      for (const Job& job : jobs_) largest = std::max(largest, 2 * io_bytes(job.problem));
      const auto spare = static_cast<std::uint64_t>(std::min(available_memory_bytes() / 8, 0x1p28));
      saved_.context = with_limits(
          saved_.context, measure_limits(std::min(std::max<std::uint64_t>(largest, 1 << 20), spare)));
    }
    file.begin(saved_);
  }

  void print_heading() const {
    const Machine& machine = this_machine();
    print_now(
        printable(fmt::format("{} on {}, {}", version_line(), machine.cpu_model, name(isa_in_use()))) +
        "\nA time is the median of interleaved rounds. ~ marks a place within noise of the one above.\n\n");
    if (!machine.load_avg.empty() && machine.load_avg[0] > machine.num_cpus) {
      print_diagnostic(fmt::format("the machine is busy (load {:.1f} on {} CPUs), so times will be noisy",
                                   machine.load_avg[0], machine.num_cpus));
    }
    const std::size_t cpus = usable_cpus();
    const auto crowded =
        std::find_if(jobs_.begin(), jobs_.end(), [&](const Job& job) { return job.problem.threads > cpus; });
    if (crowded != jobs_.end()) {
      print_diagnostic(
          fmt::format("{} has more threads than usable CPUs ({}), so its times will include waiting",
                      to_string(crowded->problem), cpus));
    }
#ifndef __OPTIMIZE__
    print_diagnostic("this build is not optimised, so Twiddle's own kernels will be far too slow");
#endif
  }

  /// In the order of the jobs. Fewer than those if the sweep was interrupted.
  SweepResults run_jobs() {
    std::unordered_map<std::string, ProblemCases> done;
    for (ProblemCases& cases : saved_.problems) done[to_string(cases[0].problem)] = std::move(cases);
    std::size_t remaining = 0;
    double cost = 0;
    for (const Job& job : jobs_) {
      if (done.contains(to_string(job.problem))) continue;
      ++remaining;
      cost += job.seconds;
    }

    Progress progress(remaining, cost);
    const double memory = available_memory_bytes();
    SweepResults results;
    for (const Job& job : jobs_) {
      const auto earlier = done.find(to_string(job.problem));
      std::optional<ProblemCases> cases =
          earlier != done.end() ? std::move(earlier->second) : run_job(job, memory, progress);
      if (!cases) continue;
      if (settings_.mode == Mode::run || settings_.mode == Mode::list) {
        progress.clear();
        print_now(settings_.mode == Mode::run ? ranked_table(*cases, settings_.baseline)
                                              : plan_table(*cases));
      }
      results.push_back(std::move(*cases));
    }
    return results;
  }

  std::optional<ProblemCases> run_job(Job job, double memory, Progress& progress) {
    progress.start(to_string(job.problem), job.seconds);
    apply_memory_budget(job, settings_, memory);
    std::optional<ProblemCases> cases = supervise(std::move(job), settings_, options_,
                                                  [&](const std::string& kernel) { progress.show(kernel); });
    if (!cases) return std::nullopt;
    summarise_rounds(*cases, settings_.baseline, confidence_level);
    if (file_) file_->add(*cases);
    return cases;
  }

  /// The built-in kernels' success must not be taken for the plugin's.
  void warn_if_no_plugin_ran(const SweepResults& results) const {
    if (settings_.plugins.empty()) return;
    for (const ProblemCases& cases : results) {
      for (const Case& c : cases) {
        if (c.status != CaseStatus::ok && !is_finding(c.status)) continue;
        const Kernel* kernel = catalog_.find(c.kernel, c.problem.kind);
        if (kernel != nullptr && catalog_.is_from_plugin(*kernel)) return;
      }
    }
    print_diagnostic("no kernel of a plugin was run, so these results say nothing about it");
  }

  void print_conclusions(const SweepResults& results) const {
    if (settings_.mode == Mode::check) print_now(check_tables(results));
    if (settings_.mode == Mode::count) print_now(count_table(results));
    if (settings_.mode == Mode::run) {
      print_now(speed_summary(results, settings_.baseline) + crossover_summary(results, catalog_));
      if (settings_.nearby) print_now(padding_summary(results));
    }
    if (settings_.mode != Mode::list) print_now(closing_lines(results));
  }

  Settings settings_;
  Catalog catalog_;
  WorkloadOptions options_;
  std::vector<Job> jobs_;
  std::unique_ptr<InputSamples> input_;
  std::optional<ResultsFile> file_;
  SavedResults saved_;
};

}  // namespace

ExitStatus run_sweep(const Settings& settings) { return Sweep(settings).run(); }

}  // namespace twiddle::bench
