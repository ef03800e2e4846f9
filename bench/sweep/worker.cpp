#include "bench/sweep/worker.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "bench/analysis/averages.h"
#include "bench/sweep/budget.h"

namespace twiddle::bench {
namespace {

constexpr double long_execution_ns = 50e6;  // Beyond this, neither a cold cache nor a second look matters.
constexpr double long_planning_ns = 200e6;
constexpr double rounds_budget_ns = 1e9;
constexpr double cheap_count_work = 5e7;

/// Thread pools spin for a while after their work, which would slow the next kernel down.
void wait_for_threads_to_rest() {
  for (int waits = 0; waits < 200; ++waits) {
    const std::clock_t before = std::clock();
    usleep(2000);
    if (std::clock() - before < CLOCKS_PER_SEC / 2000) return;
  }
}

void record_count(const Count& count, Case& result) {
  result.count_note = count.note;
  if (!count.operations) return;
  result.adds = count.operations->adds;
  result.muls = count.operations->muls;
  result.self_reported = count.self_reported;
  if (!count.closed_form) return;
  result.closed_form = count.closed_form->formula;
  result.closed_form_total = std::round(count.closed_form->total);
}

/// A kernel that has been planned.
struct Contender {
  std::size_t index = 0;
  Case result;
  std::unique_ptr<Trial> trial;
  Batch batch;  ///< The iterations of one round, and a first idea of their time.
  std::uint64_t rounds = 0;

  bool is_quick() const { return batch.real_ns < long_execution_ns; }
};

class ProblemWorker {
 public:
  ProblemWorker(const Job& job, const Settings& settings, const WorkloadOptions& options,
                WorkerReports& reports)
      : job_(job), settings_(settings), reports_(reports), workload_(Workload::make(job.problem, options)) {}

  void work() {
    if (checks_kernels(settings_.mode)) workload_->prepare_answers();
    std::vector<Contender> contenders;
    for (std::size_t i = 0; i < job_.entries.size(); ++i) {
      if (job_.entries[i].status == CaseStatus::ok)
        contenders.push_back({i, {job_.problem, job_.entries[i].name}});
    }
    if (settings_.mode == Mode::run) measure_planning(contenders);

    std::vector<Contender> passed;
    for (Contender& contender : contenders) {
      attempt(contender, [&] {
        if (settings_.mode == Mode::count) return count(contender);
        if (!contender.trial) plan(contender);
        if (settings_.mode != Mode::list) check(contender);
      });
      if (settings_.mode == Mode::run && contender.result.status == CaseStatus::ok) {
        passed.push_back(std::move(contender));
      } else {
        reports_.result(contender.index, contender.result);
        destroy(contender);
      }
    }
    if (passed.empty()) return;

    time_in_turns(passed);
    for (Contender& contender : passed) attempt(contender, [&] { conclude(contender); });
    // All at once, because times from two processes would not be paired.
    for (const Contender& contender : passed) reports_.result(contender.index, contender.result);
    for (Contender& contender : passed) destroy(contender);
  }

 private:
  const Entry& entry(const Contender& contender) const { return job_.entries[contender.index]; }

  void announce(const Contender& contender, const std::string& activity, double extra_seconds = 0) {
    reports_.step(contender.index, execution_deadline(entry(contender), settings_) + extra_seconds, activity);
  }

  static void fail(Contender& contender, CaseStatus status, const std::string& reason) {
    contender.result.status = status;
    contender.result.reason = reason.empty() ? "no reason given" : reason;
    contender.result.rounds.clear();
    contender.result.plan_ns.reset();
  }

  /// Does nothing for a kernel that has failed already.
  template <class Action>
  static void attempt(Contender& contender, Action action) {
    try {
      if (contender.result.status == CaseStatus::ok) action();
    } catch (const Unsupported& refusal) {
      fail(contender, CaseStatus::unsupported, refusal.what());
    } catch (const NumericalError& error) {
      fail(contender, CaseStatus::wrong, std::string("gave no answer: ") + error.what());
    } catch (const std::bad_alloc&) {
      fail(contender, CaseStatus::crashed, "ran out of memory");
    } catch (const std::exception& error) {
      fail(contender, CaseStatus::crashed, std::string("threw an exception: ") + error.what());
    }
  }

  void plan(Contender& contender) {
    reports_.step(contender.index, planning_deadline(entry(contender), settings_), "planning");
    contender.trial = workload_->plan(*entry(contender).kernel);
    contender.result.plan = contender.trial->facts().tree;
  }

  void destroy(Contender& contender) {
    if (!contender.trial) return;
    announce(contender, "destroying its plan");
    contender.trial.reset();
  }

  void count(Contender& contender) {
    announce(contender, "counting");
    const Count count = workload_->count(*entry(contender).kernel);
    record_count(count, contender.result);
    if (!count.operations) fail(contender, CaseStatus::unsupported, count.note);
  }

  /// Plans each kernel as if it were alone in a program that is already running. A library starts up in its
  /// first plan, so a quick plan is made twice. Its plans may share tables, so a quick one is given up until
  /// the library's slower ones have been measured.
  void measure_planning(std::vector<Contender>& contenders) {
    std::stable_sort(contenders.begin(), contenders.end(), [&](const Contender& a, const Contender& b) {
      return entry(a).estimate.planning_seconds < entry(b).estimate.planning_seconds;
    });
    for (auto next = contenders.begin(); next != contenders.end(); ++next) {
      const std::string& library = entry(*next).kernel->library.name;
      const bool shares_library =
          !library.empty() && std::any_of(next + 1, contenders.end(), [&](auto& later) {
            return entry(later).kernel->library.name == library;
          });
      attempt(*next, [&] {
        plan(*next);
        const bool is_quick = next->trial->facts().nanoseconds < long_planning_ns;
        if (is_quick) {
          destroy(*next);
          plan(*next);
        }
        next->result.plan_ns = next->trial->facts().nanoseconds;
        next->result.plan_bytes = next->trial->facts().heap_bytes;
        if (is_quick && shares_library) destroy(*next);
      });
    }
  }

  void check(Contender& contender) {
    const CheckResult checked = contender.trial->check([&](const auto& step) { announce(contender, step); });
    const PlanFacts& facts = contender.trial->facts();
    Case& result = contender.result;
    result.error = checked.error;
    result.max_error = checked.max_error;
    result.error_bound = checked.error_bound;
    result.input_error = checked.input_error;
    if (!checked.fault.empty()) return fail(contender, CaseStatus::wrong, checked.fault);
    if (settings_.mode != Mode::run) return;
    result.plan_bytes = std::max(facts.heap_bytes, result.plan_bytes.value_or(0));
    result.scratch_bytes = facts.scratch_bytes;
  }

  Batch time_batch(Contender& contender, std::uint64_t iterations, bool warm_up) {
    const double expected_seconds = 1e-9 * contender.batch.real_ns * static_cast<double>(iterations + 1);
    announce(contender, "being timed", 10 * std::max(expected_seconds, settings_.round_seconds));
    if (job_.problem.threads > 1) wait_for_threads_to_rest();
    return contender.trial->time(iterations, warm_up);
  }

  void size_rounds(Contender& contender) {
    contender.batch = time_batch(contender, 1, false);
    if (contender.batch.real_ns < std::max(long_execution_ns, 1e9 * settings_.round_seconds)) {
      contender.batch =
          calibrate([&](std::uint64_t n) { return time_batch(contender, n, true); }, settings_.round_seconds);
    }
    contender.batch.iterations = settings_.round_iterations.value_or(contender.batch.iterations);
    const auto affordable = static_cast<std::uint64_t>(rounds_budget_ns / contender.batch.real_ns);
    contender.rounds = settings_.rounds.value_or(std::min(job_.rounds, std::max(affordable, fewest_rounds)));
  }

  /// Each round starts with another kernel, and every second one runs backwards, so that no kernel always
  /// has the same place or follows the same one.
  void time_in_turns(std::vector<Contender>& contenders) {
    for (Contender& contender : contenders) attempt(contender, [&] { size_rounds(contender); });
    const std::size_t count = contenders.size();
    for (std::uint64_t round = 0; round < job_.rounds; ++round) {
      for (std::size_t turn = 0; turn < count; ++turn) {
        Contender& next = contenders[(round / 2 + (round % 2 == 0 ? turn : count - 1 - turn)) % count];
        if (round >= next.rounds) continue;
        const auto time = [&](std::uint64_t n) { return time_batch(next, n, next.is_quick()); };
        attempt(next, [&] { next.result.rounds.push_back(time_undisturbed(time, next.batch.iterations)); });
      }
    }
  }

  double restoring_time() {
    const auto restore = [&](std::uint64_t iterations) { return workload_->time_restoring(iterations); };
    const std::uint64_t iterations = calibrate(restore, 0.001).iterations;
    std::vector<double> times(5);
    for (double& time : times) time = restore(iterations).real_ns;
    return median(times);
  }

  void conclude(Contender& contender) {
    if (contender.is_quick()) {
      announce(contender, "executing after being timed");
      const std::string fault = contender.trial->recheck();
      if (!fault.empty()) return fail(contender, CaseStatus::wrong, "after being timed: " + fault);
    }
    if (job_.problem.in_place && !restore_ns_) restore_ns_ = restoring_time();
    contender.result.restore_ns = restore_ns_;

    if (settings_.out.empty() || entry(contender).estimate.work > cheap_count_work) return;
    announce(contender, "counting");
    try {
      const Count count = workload_->count(*entry(contender).kernel);
      if (count.operations) record_count(count, contender.result);
    } catch (const std::exception& error) {
      contender.result.count_note = error.what();  // The check and the times still stand.
    }
  }

  const Job& job_;
  const Settings& settings_;
  WorkerReports& reports_;
  std::unique_ptr<Workload> workload_;
  std::optional<double> restore_ns_;
};

}  // namespace

void work_on(const Job& job, const Settings& settings, const WorkloadOptions& options,
             WorkerReports& reports) {
  ProblemWorker(job, settings, options, reports).work();
}

}  // namespace twiddle::bench
