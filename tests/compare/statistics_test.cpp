#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

#include "bench/analysis/averages.h"
#include "bench/analysis/ratio.h"
#include "bench/analysis/sequential.h"
#include "bench/analysis/student.h"

namespace twiddle::bench {
namespace {

using Sample = std::vector<double>;

// Ratios as pairs of processes give them: a lognormal spread, and now and then one side far off.
class SyntheticRatios {
 public:
  SyntheticRatios(double spread, double outlier_rate) : noise_(0, spread), outlier_(outlier_rate) {}

  double draw(double truth) {
    const double jump = outlier_(engine_) ? std::uniform_real_distribution(-0.4, 0.4)(engine_) : 0;
    return truth * std::exp(noise_(engine_) + jump);
  }

  Sample draw(double truth, std::size_t count) {
    Sample sample(count);
    for (double& value : sample) value = draw(truth);
    return sample;
  }

 private:
  std::mt19937_64 engine_{2024};
  std::normal_distribution<double> noise_;
  std::bernoulli_distribution outlier_;
};

constexpr std::size_t suite_cases = 40;
constexpr std::size_t most_pairs = 100;
constexpr double five_percent = 0.05;

struct Decision {
  Change change;
  std::size_t samples;
};

Decision decide(SyntheticRatios& source, double truth) {
  Sample ratios;
  Change change = Change::inconclusive;
  while (change == Change::inconclusive && ratios.size() < most_pairs) {
    ratios.push_back(source.draw(truth));
    change = classify(sequential_median(ratios, family_confidence(suite_cases)), five_percent);
  }
  return {change, ratios.size()};
}

int count_verdicts(SyntheticRatios source, double truth, Change verdict, int trials) {
  int count = 0;
  for (int trial = 0; trial < trials; ++trial) count += decide(source, truth).change == verdict;
  return count;
}

TEST(Averages, MatchWorkedValues) {
  EXPECT_EQ(median(Sample{9, 1, 4}), 4);
  EXPECT_EQ(median(Sample{9, 1, 4, 2}), 3);
  EXPECT_DOUBLE_EQ(geometric_mean(Sample{1, 4, 16}), 4);
  EXPECT_NEAR(geometric_mean(Sample(1000, 1e300)) / 1e300, 1, 1e-9);
  EXPECT_THROW(median({}), std::invalid_argument);
  EXPECT_THROW(geometric_mean({}), std::invalid_argument);
}

// The expected values here and in the next two tests are SciPy's.
TEST(Student, MatchesScipy) {
  EXPECT_NEAR(student_critical_value(0.95, 1), 12.706205, 1e-5);
  EXPECT_NEAR(student_critical_value(0.95, 2), 4.302653, 1e-5);
  EXPECT_NEAR(student_critical_value(0.95, 9), 2.262157, 1e-5);
  EXPECT_NEAR(student_critical_value(0.9999, 30), 4.482417, 1e-5);
  EXPECT_NEAR(student_critical_value(1 - 1e-7, 5), 45.207026, 1e-3);
}

TEST(Ratio, PairedMatchesScipy) {
  const Ratio ratio = typical_ratio(Sample{11.0 / 10, 21.0 / 20, 36.0 / 30, 41.0 / 40});
  EXPECT_NEAR(ratio.value, 1.0917464, 1e-6);
  EXPECT_NEAR(ratio.low, 0.97743085, 1e-6);
  EXPECT_NEAR(ratio.high, 1.2194318, 1e-6);
}

TEST(Ratio, UnpairedIntervalReachesOneAtThePValueOfYuensTest) {
  const Sample slow{110, 104, 108, 150, 101, 107};
  const Sample fast{55, 52, 54, 75, 50.5, 53.5};
  Sample scaled = fast;
  for (double& value : scaled) value *= 1.8;
  EXPECT_NEAR(unpaired_ratio(slow, fast).value, 2, 1e-12);
  EXPECT_NEAR(unpaired_ratio(slow, scaled, 1 - 0.0039092567).low, 1, 1e-6);
}

TEST(Ratio, OneMeasurementHasNoInterval) {
  const Ratio ratio = typical_ratio(Sample{1.5});
  EXPECT_DOUBLE_EQ(ratio.value, 1.5);
  EXPECT_FALSE(ratio.has_interval());
  EXPECT_FALSE(unpaired_ratio(Sample{3, 4, 5}, Sample{2}).has_interval());
  EXPECT_EQ(classify(ratio, five_percent), Change::inconclusive);
}

TEST(Ratio, IgnoresADisturbedRound) {
  const Ratio ratio = typical_ratio(Sample{1.00, 1.01, 0.99, 1.00, 50});
  EXPECT_GT(ratio.low, 0.97);
  EXPECT_LT(ratio.high, 1.03);
}

TEST(Ratio, RefusesWhatIsNoTime) {
  for (const double bad : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THROW(typical_ratio(Sample{1, bad}), std::invalid_argument);
  }
  EXPECT_THROW(typical_ratio({}), std::invalid_argument);
}

TEST(Ratio, IntervalsCoverTheTruth) {
  SyntheticRatios source(0.03, 0.05);
  for (const std::size_t size : {2, 3, 5, 7, 10, 25}) {
    int paired = 0;
    int unpaired = 0;
    for (int trial = 0; trial < 2000; ++trial) {
      const Ratio a = typical_ratio(source.draw(1.2, size));
      const Ratio b = unpaired_ratio(source.draw(2.4, size), source.draw(2, size + 2));
      paired += a.low <= 1.2 && 1.2 <= a.high;
      unpaired += b.low <= 1.2 && 1.2 <= b.high;
    }
    EXPECT_NEAR(paired / 2000.0, 0.95, 0.02) << size;
    EXPECT_GT(unpaired / 2000.0, 0.93) << size;
  }
}

TEST(Classify, NeedsTheWholeIntervalOnOneSideOfTheThreshold) {
  EXPECT_EQ(classify({1.1, 1.06, 1.14}, five_percent), Change::slower);
  EXPECT_EQ(classify({1.1, 1.04, 1.16}, five_percent), Change::inconclusive);
  EXPECT_EQ(classify({1.03, 1.02, 1.04}, five_percent), Change::unchanged);
  EXPECT_EQ(classify({1, 0.9, 1.04}, five_percent), Change::inconclusive);
  EXPECT_EQ(classify({0.9, 0.86, 0.94}, five_percent), Change::faster);
}

// 2^7 / 8 < 20 < 2^8 / 9, and 2^20 / (21 C(20, k)) is 43.8 at k = 3 and 10.3 at k = 4.
TEST(SequentialMedian, MatchesWorkedValues) {
  Sample ratios;
  for (int value = 20; value > 0; --value) {
    ratios.push_back(value);
    EXPECT_EQ(sequential_median(ratios, 0.95).has_interval(), ratios.size() >= 8);
  }
  const Ratio ratio = sequential_median(ratios, 0.95);
  EXPECT_EQ(ratio.value, 10.5);
  EXPECT_EQ(ratio.low, 4);
  EXPECT_EQ(ratio.high, 17);
}

TEST(StoppingRule, RaisesNoAlarmOnAHundredUnchangedSuites) {
  EXPECT_EQ(count_verdicts({0.03, 0.05}, 1, Change::slower, 100 * suite_cases), 0);
}

// The hardest truth that is no regression. One suite in 40 may get a false "slower": 3 of these 120.
TEST(StoppingRule, KeepsItsErrorRateWhenEveryCaseSitsOnTheThreshold) {
  EXPECT_LE(count_verdicts({0.02, 0.05}, 1 + five_percent, Change::slower, 120 * suite_cases), 3);
}

TEST(StoppingRule, DecidesUnchangedCases) {
  EXPECT_GE(count_verdicts({0.04, 0.05}, 1, Change::unchanged, 1000), 980);
}

TEST(StoppingRule, CatchesTenPercentEitherWay) {
  EXPECT_GE(count_verdicts({0.04, 0.05}, 1.1, Change::slower, 1000), 980);
  EXPECT_GE(count_verdicts({0.04, 0.05}, 1 / 1.1, Change::faster, 1000), 980);
}

TEST(StoppingRule, DoesNotCallARegressionUnchangedHoweverNoisy) {
  EXPECT_EQ(count_verdicts({0.2, 0.2}, 1.1, Change::unchanged, 1000), 0);
}

TEST(StoppingRule, SpendsSamplesOnlyOnDoubt) {
  SyntheticRatios quiet(0.003, 0);
  EXPECT_EQ(decide(quiet, 1).samples, 14);
  EXPECT_EQ(decide(quiet, 2).samples, 14);
  SyntheticRatios noisy(0.5, 0);
  const Decision hopeless = decide(noisy, 1);
  EXPECT_EQ(hopeless.samples, most_pairs);
  EXPECT_EQ(hopeless.change, Change::inconclusive);
}

}  // namespace
}  // namespace twiddle::bench
