#include "bench/sweep/visit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bench/analysis/averages.h"
#include "bench/measure/budget.h"
#include "bench/measure/worker.h"

namespace twiddle::bench {
namespace {

constexpr double long_execution_ns = 50e6;  // Beyond this, neither a cold cache nor a second look matters.
constexpr double rounds_budget_ns = 1e9;
constexpr double cheap_count_work = 5e7;
constexpr double slice_ns = 0.5e6;
constexpr double most_slices = 64;
constexpr double yardstick_share = 0.1;
constexpr double longest_yardstick_seconds = 0.002;

std::uint64_t rounds_wanted(const Case& c, const Job& job, const Settings& settings) {
  if (settings.mode != Mode::run || c.status != CaseStatus::ok) return 0;
  if (settings.rounds || c.rounds.empty()) return job.rounds;
  const auto affordable = static_cast<std::uint64_t>(rounds_budget_ns / c.rounds[0].real_ns);
  return std::min(job.rounds, std::max(affordable, fewest_rounds));
}

/// A kernel did not pass a query.
struct Setback {
  std::size_t entry;
  Reply reply;
};

class Visit {
 public:
  Visit(VisitedProblem& problem, Itinerary& itinerary)
      : problem_(problem),
        itinerary_(itinerary),
        settings_(itinerary.settings),
        job_(problem.job),
        cases_(problem.cases),
        progress_(problem.progress),
        is_planned_(job_.entries.size()) {
    if (cases_.empty()) {
      for (const Entry& entry : job_.entries)
        cases_.push_back({job_.problem, entry.name, entry.status, entry.reason});
      progress_.resize(cases_.size());
    }
    for (const Case& c : cases_) {
      if (!c.rounds.empty()) pass_ = std::max(pass_, c.rounds.back().pass + 1);
    }
    if (!problem.waiting_worker) return;
    worker_.emplace(std::move(*problem.waiting_worker));
    problem.waiting_worker.reset();
    itinerary.spare_bytes += problem.waiting_bytes;
    ++itinerary.spare_workers;
    is_planned_.assign(cases_.size(), true);
    is_costly_ = true;
    if (!rests()) dismiss_worker();  // It may have been killed while it waited, which is no kernel's fault.
  }

  void run() {
    for (bool is_done = false; !is_done;) {
      const ProblemCases before = cases_;
      try {
        check_all();
        if (settings_.mode == Mode::run) time_all();
        is_done = true;
      } catch (const Setback& setback) {
        // Times from two processes would not be paired, so the others start their rounds again.
        for (std::size_t i = 0; i < cases_.size(); ++i) cases_[i].rounds = before[i].rounds;
        settle(setback);
        dismiss_worker();
      }
    }
    if (worker_) worker_->finish();
    for (Case& c : cases_) {
      c.nearby_of = job_.nearby_of;
      c.application = job_.application;
      c.family = job_.family;
    }
    problem_.cases = std::move(cases_);
    problem_.progress = std::move(progress_);
    problem_.is_costly = is_costly_;
  }

 private:
  bool needs_rounds(const Case& c) const { return c.rounds.size() < rounds_wanted(c, job_, settings_); }
  bool is_quick(std::size_t i) const { return progress_[i].batch.real_ns < long_execution_ns; }

  template <class Test>
  std::vector<std::size_t> entries_where(Test holds) const {
    std::vector<std::size_t> entries;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      if (cases_[i].status == CaseStatus::ok && holds(i)) entries.push_back(i);
    }
    return entries;
  }

  Reply try_asking(std::size_t i, Query query, const Step& first = {}, double extra_seconds = 0) {
    if (!worker_)
      worker_.emplace(WorkerProcess::fork(itinerary_.catalog, itinerary_.options, itinerary_.random()));
    const Entry& entry = job_.entries[i];
    query.problem = to_string(job_.problem);
    query.kernel = entry.name;
    query.steps = true;
    const Patience patience{.planning = planning_deadline(entry, settings_),
                            .executing = execution_deadline(entry, settings_) + extra_seconds,
                            .while_waiting = [&] { itinerary_.while_waiting(entry.name); }};
    return worker_->ask(query, patience, first);
  }

  Reply ask(std::size_t i, const Query& query, const Step& first = {}, double extra_seconds = 0) {
    Reply reply = try_asking(i, query, first, extra_seconds);
    if (!reply.ok()) throw Setback{i, std::move(reply)};
    return reply;
  }

  void settle(const Setback& setback) {
    const Reply& reply = setback.reply;
    const bool threw = reply.status == CaseStatus::failed;
    const CaseStatus status = threw ? CaseStatus::crashed : reply.status;
    if (worker_ && worker_->harness_lacked_memory()) {
      for (const std::size_t i : entries_where([](std::size_t) { return true; })) {
        cases_[i] = {job_.problem, job_.entries[i].name, status,
                     "the harness, not the kernel: " + reply.reason};
      }
      return;
    }
    const Case seen = reply.record.value_or(cases_[setback.entry]);
    cases_[setback.entry] = {
        .problem = job_.problem,
        .kernel = seen.kernel,
        .status = status,
        .reason = (threw && reply.reason != out_of_memory ? "threw an exception: " : "") + reply.reason,
        .error = seen.error,
        .max_error = seen.max_error,
        .error_bound = seen.error_bound,
        .input_error = seen.input_error,
        .plan = seen.plan};
  }

  /// A kernel that declines does the worker no harm. Returns the plan's record otherwise.
  std::optional<Case> plan(std::size_t i, bool timed) {
    Case& c = cases_[i];
    const Reply reply = try_asking(i, {.request = "plan", .notes = c.planning_notes, .timed = timed});
    if (reply.status == CaseStatus::unsupported) {
      settle({i, reply});
      return std::nullopt;
    }
    if (!reply.ok()) throw Setback{i, reply};
    const bool will_be_quicker = c.planning_notes.empty() && !reply.notes.empty();
    is_costly_ =
        is_costly_ || (reply.record.value().plan_ns > 1e9 * costly_planning_seconds && !will_be_quicker);
    c.planning_notes = reply.notes;
    is_planned_[i] = true;
    return reply.record;
  }

  void drop(std::size_t i) {
    ask(i, {.request = "drop"});
    is_planned_[i] = false;
  }

  void count(std::size_t i) {
    const Reply reply = try_asking(i, {.request = "count"});
    Case& c = cases_[i];
    const bool is_asked_for = settings_.mode == Mode::count;
    if (!reply.ok()) {
      if (is_asked_for || reply.status == CaseStatus::crashed || reply.status == CaseStatus::timeout)
        throw Setback{i, reply};
      c.count_note = reply.reason;  // The check and the times still stand.
      return;
    }
    const Case& counted = reply.record.value();
    c.adds = counted.adds;
    c.muls = counted.muls;
    c.self_reported = counted.self_reported;
    c.closed_form = counted.closed_form;
    c.closed_form_total = counted.closed_form_total;
    if (!is_asked_for || counted.adds) return;
    c.status = CaseStatus::unsupported;
    c.reason = c.count_note = counted.count_note;
  }

  /// A library's plans may share tables, so that a later one would look cheaper than it is. Its quick plans
  /// therefore come first, and are given up until its slower ones have been measured.
  void check_all() {
    std::vector<std::size_t> open = entries_where([&](std::size_t i) { return !progress_[i].is_checked; });
    const auto& entries = job_.entries;
    std::stable_sort(open.begin(), open.end(), [&](std::size_t a, std::size_t b) {
      return entries[a].estimate.planning_seconds < entries[b].estimate.planning_seconds;
    });
    for (auto next = open.begin(); next != open.end(); ++next) {
      const std::string& library = entries[*next].kernel->library.name;
      const bool shares_library =
          !library.empty() && std::any_of(next + 1, open.end(), [&](std::size_t later) {
            return entries[later].kernel->library.name == library;
          });
      if (settings_.mode == Mode::count) {
        count(*next);
      } else {
        check(*next, shares_library);
      }
      progress_[*next].is_checked = true;
      if (cases_[*next].threads_used)
        dismiss_worker();  // Or its threads' work would count as the next one's.
    }
  }

  void check(std::size_t i, bool shares_library) {
    const bool is_run = settings_.mode == Mode::run;
    const std::optional<Case> planned = plan(i, is_run);
    if (!planned) return;
    Case& c = cases_[i];
    c.plan = planned->plan;
    if (checks_kernels(settings_.mode)) {
      const Reply checked = ask(i, {.request = "verify", .patiently = !is_run});
      progress_[i].digest = checked.digest;
      const std::string notes = std::move(c.planning_notes);
      c = checked.record.value();
      c.planning_notes = notes;
    }
    if (!is_run) {
      c.plan_ns.reset();
      c.plan_bytes = c.scratch_bytes = std::nullopt;
      return drop(i);
    }
    if (!settings_.out.empty() && job_.entries[i].estimate.work <= cheap_count_work) count(i);
    if (shares_library && c.plan_ns < 1e9 * costly_planning_seconds) drop(i);
  }

  Batch time_batch(std::size_t i, Query query) {
    const auto executions = static_cast<double>(query.executions);
    const double expected_seconds = 1e-9 * progress_[i].batch.real_ns * (executions + 1);
    query.cpu = cpu_;
    const Reply reply = ask(i, query, {Phase::executing, "being timed"},
                            10 * std::max(expected_seconds, settings_.round_seconds));
    cpu_ = reply.cpu;
    return {query.executions, reply.nanoseconds / executions, reply.cpu_nanoseconds / executions, pass_,
            reply.crowding};
  }

  void size_rounds(std::size_t i) {
    Batch batch = time_batch(i, {.request = "time", .executions = 1, .unwarmed = true});
    progress_[i].batch.real_ns = batch.real_ns;
    if (batch.real_ns < std::max(long_execution_ns, 1e9 * settings_.round_seconds)) {
      const auto time = [&](std::uint64_t n) { return time_batch(i, {.request = "time", .executions = n}); };
      batch = calibrate(time, settings_.round_seconds);
    }
    batch.iterations = settings_.round_iterations.value_or(batch.iterations);
    progress_[i].batch = batch;
  }

  void time_round(std::size_t i) {
    const Batch& batch = progress_[i].batch;
    const auto iterations = static_cast<double>(batch.iterations);
    const double round_ns = batch.real_ns * iterations;
    const double slices = std::clamp(std::round(round_ns / slice_ns), 1.0, std::min(iterations, most_slices));
    const Query query{
        .request = "time",
        .executions = batch.iterations,
        .unwarmed = !is_quick(i),
        .slices = static_cast<std::uint64_t>(slices),
        .yardstick_seconds = std::min(1e-9 * yardstick_share * round_ns / slices, longest_yardstick_seconds)};
    cases_[i].rounds.push_back(
        time_undisturbed([&](std::uint64_t) { return time_batch(i, query); }, batch.iterations));
  }

  /// Each round starts with another kernel, and every second one runs backwards, so that no kernel always
  /// has the same place or follows the same one. Returns false if no kernel needed a round.
  bool time_in_turns() {
    const auto takers = entries_where([&](std::size_t i) { return needs_rounds(cases_[i]); });
    if (takers.empty()) return false;
    const std::size_t round = cases_[takers[0]].rounds.size();
    for (std::size_t turn = 0; turn < takers.size(); ++turn) {
      time_round(takers[(round / 2 + (round % 2 == 0 ? turn : takers.size() - 1 - turn)) % takers.size()]);
    }
    return true;
  }

  void recheck(std::size_t i, const std::string& when) {
    Reply reply = try_asking(i, {.request = "recheck", .digest = progress_[i].digest});
    if (reply.status == CaseStatus::wrong) reply.reason = when + ", " + reply.reason;
    if (!reply.ok()) throw Setback{i, reply};
    progress_[i].digest = reply.digest;
  }

  void time_restoring(const std::vector<std::size_t>& timed) {
    const auto restore = [&](std::uint64_t n) {
      return time_batch(timed[0], {.request = "time-restoring", .executions = n});
    };
    const std::uint64_t iterations = calibrate(restore, 0.001).iterations;
    std::vector<double> times(5);
    for (double& time : times) time = restore(iterations).real_ns;
    for (const std::size_t i : timed) cases_[i].restore_ns = median(times);
  }

  void time_all() {
    const auto is_wanted = [&](std::size_t i) { return needs_rounds(cases_[i]); };
    for (const std::size_t i : entries_where(is_wanted)) {
      if (is_planned_[i] || !plan(i, false)) continue;
      if (!is_quick(i)) recheck(i, "planned again");  // A quick one is checked after its round.
    }
    const std::vector<std::size_t> timed = entries_where(is_wanted);
    if (timed.empty()) return;
    for (const std::size_t i : timed) {
      if (progress_[i].batch.iterations == 0) size_rounds(i);
    }
    if (pass_ == 0 && job_.problem.in_place && !job_.problem.cold) time_restoring(timed);
    for (std::uint64_t round = 0; round < rounds_in_a_pass(job_); ++round) time_in_turns();

    const bool is_last = entries_where(is_wanted).empty();
    const bool waits = is_costly_ && !is_last && can_wait();
    while (is_costly_ && !waits && time_in_turns()) {
    }
    for (const std::size_t i : timed) {
      if (is_quick(i)) recheck(i, "after being timed");
      if (!waits || !is_wanted(i)) drop(i);
    }
    if (waits) keep_worker();
  }

  bool rests() {
    const Patience patience{.while_waiting = [&] { itinerary_.while_waiting(""); }};
    return worker_.value().ask({.request = "rest"}, patience, {Phase::harness, "freeing memory"}).ok();
  }

  void dismiss_worker() {
    worker_.reset();
    is_planned_.assign(cases_.size(), false);
  }

  bool can_wait() {
    if (!rests()) return false;
    problem_.waiting_bytes = worker_.value().resident_bytes();
    return itinerary_.spare_workers != 0 && problem_.waiting_bytes <= itinerary_.spare_bytes;
  }

  void keep_worker() {
    problem_.waiting_worker.emplace(std::move(worker_.value()));
    worker_.reset();
    itinerary_.spare_bytes -= problem_.waiting_bytes;
    --itinerary_.spare_workers;
  }

  VisitedProblem& problem_;
  Itinerary& itinerary_;
  const Settings& settings_;
  const Job& job_;
  ProblemCases cases_;
  std::vector<KernelProgress> progress_;
  std::optional<WorkerProcess> worker_;
  std::vector<bool> is_planned_;
  std::uint64_t pass_ = 0;
  std::uint64_t cpu_ = 0;  ///< Of the last batch. A worker that has waited for a query may wake on another.
  bool is_costly_ = false;
};

}  // namespace

void resume(VisitedProblem& problem, ProblemCases saved) {
  for (const Case& c : saved) {
    problem.progress.push_back({.is_checked = true, .batch = c.rounds.empty() ? Batch() : c.rounds[0]});
  }
  problem.cases = std::move(saved);
}

bool is_finished(const VisitedProblem& problem, const Settings& settings) {
  return !problem.cases.empty() &&
         std::all_of(problem.cases.begin(), problem.cases.end(), [&](const Case& c) {
           return c.rounds.size() >= rounds_wanted(c, problem.job, settings);
         });
}

void visit(VisitedProblem& problem, Itinerary& itinerary) { Visit(problem, itinerary).run(); }

}  // namespace twiddle::bench
