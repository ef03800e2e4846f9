#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "bench/analysis/ranking.h"
#include "bench/cli/views/views.h"
#include "bench/problems/parser.h"
#include "bench/sweep/budget.h"
#include "bench/sweep/worker.h"

namespace twiddle::bench {
namespace {

/// Every kernel in these tests is `direct` with something done before and after each execution.
using Tampering = std::function<void(const Arrays<double>&, const std::function<void()>& execute)>;

class TamperedPlan final : public Plan<double> {
 public:
  TamperedPlan(PlanPtr<double> inner, Tampering tampering)
      : inner_(std::move(inner)), tampering_(std::move(tampering)) {}
  void execute(const Arrays<double>& arrays) const override {
    tampering_(arrays, [&] { inner_->execute(arrays); });
  }
  std::size_t scratch_length() const override { return inner_->scratch_length() + 1; }
  std::string describe() const override { return "tampered"; }

 private:
  PlanPtr<double> inner_;
  Tampering tampering_;
};

Kernel tampered(const std::string& name, Kind kind, const Tampering& tampering) {
  Kernel kernel{.name = name, .kinds = {kind}, .features = {Support::native, Support::native}};
  std::get<Planner<double>>(kernel.planners) = [=](const Problem& p, const PlanOptions<double>& options) {
    const Kernel& honest = built_in_kernel(kind == Kind::toeplitz_solve ? "levinson" : "direct", kind);
    return std::make_unique<TamperedPlan>(make_plan<double>(honest, p, options), tampering);
  };
  return kernel;
}

std::string fault_of(const char* text, const Tampering& tampering) {
  const Problem problem = parse_problems(text)[0];
  return Workload::make(problem)->plan(tampered("t", problem.kind, tampering))->check().fault;
}

TEST(Check, PassesAnHonestKernelOfEachFamily) {
  for (const char* text : {"fft:12", "irfft:10:inplace", "conv:9:taps=4:symmetric:complex", "conv:9:fixed",
                           "toeplitz:3x7", "toeplitz-solve:9"}) {
    EXPECT_EQ(fault_of(text, [](auto&, auto& execute) { execute(); }), "") << text;
  }
}

TEST(Check, SeesScratchThatIsReadBeforeItIsWritten) {
  const auto reads_scratch = [](const Arrays<double>& arrays, auto& execute) {
    const double stale = arrays.scratch[0];
    execute();
    arrays.out[2] += 0 * stale;
  };
  EXPECT_EQ(fault_of("fft:8", reads_scratch), "output 1 is NaN");
}

TEST(Check, SeesAChangedOperand) {
  const auto overwrites = [](const Arrays<double>& arrays, auto& execute) {
    execute();
    const_cast<double*>(arrays.operand)[1] = 0;
  };
  EXPECT_EQ(fault_of("conv:8", overwrites), "changed its operand (scalar 1)");
}

TEST(Check, JudgesASolverByItsResidual) {
  const auto inexact = [](const Arrays<double>& arrays, auto& execute) {
    execute();
    arrays.out[3] += 1e-9;
  };
  EXPECT_TRUE(fault_of("toeplitz-solve:16", inexact).starts_with("residual"));
  EXPECT_EQ(fault_of("toeplitz-solve:16", [](auto&, auto&) { throw NumericalError("diverged"); }),
            "gave no answer: diverged");
}

TEST(Check, DoesNotFailAnOutputThatCancelsByChance) {
  for (const char* text :
       {"conv:64:valid", "conv:1:taps=300:circular", "mdct:1", "irfft:1", "toeplitz:1x64"}) {
    const Problem problem = parse_problems(text)[0];
    const bool is_conv = problem.kind == Kind::conv;
    const Kernel& kernel = built_in_kernel(is_conv ? "via-fft" : "direct", problem.kind);
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      EXPECT_EQ(Workload::make(problem, {.seed = seed})->plan(kernel)->check().fault, "")
          << text << " " << seed;
    }
  }
}

class RecordedReports final : public WorkerReports {
 public:
  void step(std::size_t entry, double /*seconds*/, const std::string& activity) override {
    if (activity == "being timed" && (turns.empty() || turns.back() != entry)) turns.push_back(entry);
  }
  void result(std::size_t entry, const Case& result) override { cases[entry] = result; }

  std::vector<std::size_t> turns;
  std::map<std::size_t, Case> cases;
};

TEST(Timing, KernelsTakeTurnsOnFreshDataAndTheSameArrays) {
  std::map<const double*, int> executions_by_array;
  double largest_input = 0;
  const Kernel kernel = tampered("t", Kind::fft, [&](const Arrays<double>& arrays, auto& execute) {
    ++executions_by_array[arrays.out];
    largest_input = std::max(largest_input, std::abs(arrays.in[0]));
    execute();
  });
  const Job job{parse_problems("fft:8:inplace")[0], {{"a", &kernel}, {"b", &kernel}, {"c", &kernel}}, 6};
  RecordedReports reports;
  work_on(job, {.rounds = 6, .round_seconds = 1e-5, .round_iterations = 500}, {}, reports);

  // 012 210 120 021 201 102, where batches of one kernel in a row show as one turn.
  const std::vector<std::size_t> last_turns(reports.turns.end() - 15, reports.turns.end());
  EXPECT_EQ(last_turns, (std::vector<std::size_t>{0, 1, 2, 1, 0, 1, 2, 0, 2, 1, 2, 0, 1, 0, 2}));
  EXPECT_LE(largest_input, 2);
  EXPECT_TRUE(std::any_of(executions_by_array.begin(), executions_by_array.end(),
                          [](const auto& array) { return array.second >= 3 * 6 * 500; }));
  for (const auto& [entry, result] : reports.cases) {
    ASSERT_EQ(result.rounds.size(), 6U);
    EXPECT_EQ(result.rounds[0].iterations, 500U);
    EXPECT_TRUE(result.restore_ns.has_value());
  }
}

TEST(Timing, CalibrationFillsTheRound) {
  const auto steady = [](std::uint64_t iterations) { return Batch{iterations, 250, 250}; };
  EXPECT_EQ(calibrate(steady, 0.001).iterations, 4000U);
  int calls = 0;
  const auto interrupted_once = [&](std::uint64_t n) { return Batch{n, ++calls == 1 ? 5e6 : 250, 250}; };
  EXPECT_EQ(calibrate(interrupted_once, 0.001).iterations, 4000U);
}

TEST(Timing, ADisturbedBatchIsTakenAgainButASlowOneIsNot) {
  const auto kept = [](const std::vector<Batch>& tries) {
    std::size_t next = 0;
    return time_undisturbed([&](std::uint64_t) { return tries.at(next++); }, 1).real_ns;
  };
  EXPECT_EQ(kept({{1, 900, 900}}), 900);
  EXPECT_EQ(kept({{1, 900, 100}, {1, 105, 100}}), 105);
  EXPECT_EQ(kept({{1, 900, 100}, {1, 300, 100}, {1, 500, 100}}), 300);
}

Case timed_case(const std::string& kernel, const std::vector<double>& times) {
  Case c{.kernel = kernel};
  for (const double time : times) c.rounds.push_back({1, time, time});
  return c;
}

TEST(Ranking, PairingCancelsDrift) {
  ProblemCases cases = {timed_case("fast", {10, 20, 40, 80, 160}),
                        timed_case("base", {30, 60, 120, 240, 480}), timed_case("slow", {60, 120, 240}),
                        timed_case("untimed", {})};
  summarise_rounds(cases, "base", 0.95);
  EXPECT_EQ(cases[0].median_ns, 40);
  EXPECT_NEAR(cases[0].ratio_low.value_or(0), 3, 1e-9);
  EXPECT_NEAR(cases[0].ratio_high.value_or(0), 3, 1e-9);
  EXPECT_NEAR(cases[2].ratio.value_or(0), 0.5, 1e-9);
  EXPECT_FALSE(cases[3].ratio.has_value());
  summarise_rounds(cases, "untimed", 0.95);
  EXPECT_EQ(cases[1].baseline, "fast");
}

std::string table_of(ProblemCases cases) {
  for (Case& c : cases) c.problem = {.kind = Kind::fft, .n = 8};
  summarise_rounds(cases, "base", 0.95);
  return ranked_table(cases, "base");
}

TEST(Ranking, OneRoundSaysNothingOfNoise) {
  EXPECT_EQ(table_of({timed_case("base", {10}), timed_case("slow", {60})}).find('~'), std::string::npos);
}

TEST(Ranking, APlaceThatTheSpeedsContradictIsInDoubt) {
  // "short" is the slower in every round that it ran, but missed those in which the baseline sped up.
  const std::string table =
      table_of({timed_case("base", {90, 90, 90, 9, 9, 9, 9}), timed_case("long", {2, 2, 2, 2, 2, 2, 2}),
                timed_case("short", {3, 3, 3})});
  EXPECT_NE(table.find("~2  short"), std::string::npos) << table;
}

TEST(Ranking, ALastingWaitForTheCpuIsNamed) {
  ProblemCases cases = {timed_case("base", {10, 10, 10}), timed_case("starved", {60, 60, 60})};
  cases[1].rounds[0].cpu_ns = 40;
  EXPECT_EQ(table_of(cases).find("Off the CPU"), std::string::npos);
  cases[1].rounds[2].cpu_ns = 40;
  EXPECT_NE(table_of(cases).find("most rounds: starved."), std::string::npos);
}

TEST(Ranking, MedianIntervalCoversTheMedian) {
  EXPECT_FALSE(median_interval(std::vector<double>{1, 2, 3, 4, 5}, 0.95).has_value());
  EXPECT_EQ(median_interval(std::vector<double>{9, 1, 2, 3, 4, 5, 6, 7, 8, 10}, 0.95), std::pair(2.0, 9.0));
  std::mt19937 random(2);
  std::exponential_distribution<double> skewed;
  int covered = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> sample(30);
    for (double& value : sample) value = skewed(random);
    const auto interval = median_interval(sample, 0.95).value_or(std::pair(0.0, 0.0));
    covered += interval.first <= std::log(2.0) && std::log(2.0) <= interval.second ? 1 : 0;
  }
  EXPECT_NEAR(covered / 2000.0, 0.957, 0.015);  // The exact level of the 10th and 21st of 30.
}

std::string statuses(const Job& job) {
  std::string text;
  for (const Entry& entry : job.entries) text += entry.name + " " + status_name(entry.status) + ", ";
  return text;
}

TEST(Budget, SkipsQuadraticKernelsButNotFftwsPlanner) {
  const Catalog catalog({.wanted = std::vector<std::string>{}});
  const Job job = plan_jobs({.problems = {"fft:2^22"}, .filter = "/(direct|split-radix|fftw)$"}, catalog)[0];
  EXPECT_EQ(statuses(job), "direct skipped, split-radix ok, fftw ok, ");
  EXPECT_GT(planning_deadline(job.entries[2], {}), 600);

  Settings settings{.problems = {"fft:2^15"}, .kernels = {"direct"}};
  EXPECT_EQ(statuses(plan_jobs(settings, catalog)[0]), "direct skipped, ");
  settings.timeout = 300;
  EXPECT_EQ(statuses(plan_jobs(settings, catalog)[0]), "direct ok, ");
}

TEST(Budget, SkipsWhatWouldNotFitInMemory) {
  const Catalog catalog({.wanted = std::vector<std::string>{}});
  const auto within = [&](const char* problem, double gibibytes) {
    const Settings settings{.problems = {problem}, .kernels = {"split-radix"}};
    Job job = plan_jobs(settings, catalog)[0];
    apply_memory_budget(job, settings, gibibytes * 0x1p30);
    return statuses(job);
  };
  EXPECT_EQ(within("fft:2^26", 20), "split-radix ok, ");
  EXPECT_EQ(within("fft:2^26", 8), "split-radix skipped, ");
  EXPECT_EQ(within("fft:2^30", 24), "split-radix skipped, ");
}

TEST(Shards, PartitionTheJobsEvenlyByCost) {
  std::mt19937 random(3);
  std::vector<Job> jobs(200);
  double total = 0;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    jobs[i] = {.problem = {.n = i}, .nearby_of = i % 4 == 3 ? "previous" : ""};
    total += jobs[i].seconds = std::exp2(random() % 8);
  }
  std::map<std::size_t, std::size_t> shard_by_size;
  for (std::size_t index = 1; index <= 7; ++index) {
    double cost = 0;
    for (const Job& job : shard_of(jobs, {index, 7})) {
      EXPECT_TRUE(shard_by_size.emplace(job.problem.n, index).second);
      cost += job.seconds;
    }
    EXPECT_NEAR(cost, total / 7, total / 700);
  }
  ASSERT_EQ(shard_by_size.size(), jobs.size());
  for (std::size_t n = 3; n < jobs.size(); n += 4) EXPECT_EQ(shard_by_size[n], shard_by_size[n - 1]);
}

}  // namespace
}  // namespace twiddle::bench
