#include "bench/analysis/crossover.h"

#include <gtest/gtest.h>

#include <random>

namespace twiddle::bench {
namespace {

using Cases = std::vector<CrossoverCase>;
using Lines = std::vector<std::string>;

/// One case at each of 4, 8, 16, ... taps. A time of 0 leaves the point out.
void add_sweep(Cases& cases, CrossoverCase timed, const std::vector<double>& times, double spread = 0) {
  if (timed.problem.n == 0) timed.problem = {.kind = Kind::conv, .n = 48000};
  for (std::size_t i = 0; i < times.size(); ++i) {
    timed.problem.taps = std::size_t{4} << i;
    timed.time = times[i];
    timed.time_low = spread == 0 ? 0 : times[i] * (1 - spread);
    timed.time_high = spread == 0 ? 0 : times[i] * (1 + spread);
    if (times[i] != 0) cases.push_back(timed);
  }
}

Lines told(const Cases& cases) {
  Lines lines;
  for (const CrossoverSweep& sweep : find_crossovers(cases)) {
    for (const CrossoverAnswer& answer : sweep.answers) {
      lines.push_back(sweep.problem + " " + answer.question + ": " + answer.sentence);
    }
  }
  return lines;
}

std::string duel(const std::vector<double>& a, const std::vector<double>& b, double spread = 0) {
  Cases cases;
  add_sweep(cases, {.kernel = "a"}, a, spread);
  add_sweep(cases, {.kernel = "b"}, b, spread);
  return find_crossovers(cases).at(0).answers.at(0).sentence;
}

TEST(Crossover, NamesTheLastLengthOfEachWinner) {
  EXPECT_EQ(duel({1, 2, 4, 8}, {3, 3, 3, 3}), "a up to 8 taps, then b");
  EXPECT_EQ(duel({1, 5, 1, 1}, {3, 3, 3, 3}), "a up to 4 taps, then b up to 8 taps, then a");
  EXPECT_EQ(duel({4, 5, 6}, {3, 3, 3}), "b from 4 to 16 taps");
}

TEST(Crossover, AKernelCannotWinWhereItWasNotTimed) {
  EXPECT_EQ(duel({1, 1, 0, 0}, {3, 3, 3, 3}), "a up to 8 taps, then b");
}

TEST(Crossover, ALeadWithinTheIntervalsChangesNothing) {
  EXPECT_EQ(duel({1, 1.3, 1, 1}, {1.2, 1, 1.2, 1.2}, 0.2),
            "a from 4 to 32 taps (ahead, but within noise: b at 8 taps)");
  EXPECT_EQ(duel({1, 1.3, 1, 1}, {1.2, 1, 1.2, 1.2}, 0.01), "a up to 4 taps, then b up to 8 taps, then a");
}

TEST(Crossover, JitterAddsNoCrossover) {
  std::minstd_rand random(1);
  const auto jitter = [&] { return 0.98 + static_cast<double>(random() % 400) / 1e4; };
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<double> rising;
    std::vector<double> flat;
    for (const double time : {0.5, 0.8, 0.99, 1.0, 1.0, 1.01, 1.3, 2.0}) {
      rising.push_back(time * jitter());
      flat.push_back(jitter());
    }
    const std::string sentence = duel(rising, flat);
    EXPECT_TRUE(sentence.starts_with("a up to") && sentence.find("then") == sentence.size() - 6) << sentence;
  }
}

TEST(Crossover, LibrariesAndKernelsThatPickAreNoMethods) {
  Cases cases;
  add_sweep(cases, {.kernel = "picker", .plan = "other(48000)"}, {1, 1, 1});
  add_sweep(cases, {.kernel = "outside", .library = true}, {2, 2, 0.5});
  add_sweep(cases, {.kernel = "tuned", .plan = "tuned(48000)"}, {1, 3, 9});
  add_sweep(cases, {.kernel = "direct", .plan = "direct(48000)", .textbook = true}, {3, 6, 12});
  add_sweep(cases, {.kernel = "blocks", .textbook = true}, {5, 5, 5});
  EXPECT_EQ(told(cases),
            (Lines{"conv:48000:f64:taps=K fastest kernel: picker up to 8 taps, then outside",
                   "conv:48000:f64:taps=K fastest method: tuned up to 8 taps, then blocks",
                   "conv:48000:f64:taps=K fastest textbook method: direct up to 4 taps, then blocks"}));
}

TEST(Crossover, AKernelDoesNotLoseToThePlanThatItPicked) {
  Cases cases;
  add_sweep(cases, {.kernel = "short", .plan = "short()"}, {1, 9});
  add_sweep(cases, {.kernel = "long", .plan = "long()"}, {9, 1});
  add_sweep(cases, {.kernel = "picker", .plan = "short()"}, {2, 0});
  add_sweep(cases, {.kernel = "picker", .plan = "long()"}, {0, 2});
  EXPECT_EQ(told(cases).at(0), "conv:48000:f64:taps=K fastest kernel: picker from 4 to 8 taps");
}

TEST(Crossover, AGridIsToldOnceAlongTheTaps) {
  Cases cases;
  for (const std::size_t n : {4, 8}) {
    add_sweep(cases, {.problem = {.kind = Kind::conv, .n = n}, .kernel = "a"}, {1, 4});
    add_sweep(cases, {.problem = {.kind = Kind::conv, .n = n}, .kernel = "b"},
              {2, static_cast<double>(n) - 2});
  }
  EXPECT_EQ(told(cases), (Lines{"conv:4:f64:taps=K fastest kernel: a up to 4 taps, then b",
                                "conv:8:f64:taps=K fastest kernel: a from 4 to 8 taps"}));
}

TEST(Crossover, SizeSweepsOfEveryKindButTheTransforms) {
  Cases cases;
  for (const std::size_t n : {10, 100, 1000}) {
    for (const Problem& problem : {Problem{.kind = Kind::fft, .n = n},
                                   {.kind = Kind::toeplitz_solve, .n = n},
                                   {.kind = Kind::toeplitz, .n = n, .rows = n},
                                   {.kind = Kind::conv, .n = n, .taps = n}}) {
      cases.push_back({.problem = problem, .kernel = "slow", .time = static_cast<double>(n)});
      cases.push_back({.problem = problem, .kernel = "fast", .time = 300});
    }
  }
  const std::string answer = " fastest kernel: slow up to 100 points, then fast";
  EXPECT_EQ(told(cases), (Lines{"conv:N:f64:taps=N" + answer, "toeplitz:NxN:f64" + answer,
                                "toeplitz-solve:N:f64" + answer}));
}

TEST(Crossover, OneKernelOrOneLengthIsNoSweep) {
  Cases cases;
  EXPECT_EQ(told(cases), Lines{});
  add_sweep(cases, {.kernel = "a"}, {1});
  add_sweep(cases, {.kernel = "b"}, {2});
  add_sweep(cases, {.problem = {.kind = Kind::conv, .n = 48000, .fixed = true}, .kernel = "a"}, {1, 2, 3});
  EXPECT_EQ(told(cases), Lines{});
}

}  // namespace
}  // namespace twiddle::bench
