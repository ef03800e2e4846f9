#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <numbers>

#include "bench/signals/files/signal.h"
#include "bench/support/files.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

InputSamples samples_of(const std::string& text, const ReadOptions& options = {},
                        std::size_t most = all_frames) {
  const std::string path = testing::TempDir() + "input-samples-" + std::to_string(getpid()) + ".csv";
  write_file(path, text);
  InputSamples samples(path, options, most);
  unlink(path.c_str());
  return samples;
}

using Scalars = std::vector<double>;

TEST(InputSamples, TakesTheStartOfTheRecording) {
  const InputSamples samples = samples_of("1 2 3");
  EXPECT_EQ(samples.take(2, false), (Scalars{1, 2}));
  EXPECT_EQ(samples.take(6, true), (Scalars{1, 0, 2, 0, 3, 0}));
  EXPECT_THROW(samples.require(4, false), UsageError);
  EXPECT_THROW(samples.require(8, true), UsageError);
}

TEST(InputSamples, ComplexSamplesServeComplexProblemsOnly) {
  const InputSamples samples = samples_of("1+2j\n3-4j\n5\n", {}, 2);
  EXPECT_EQ(samples.take(4, true), (Scalars{1, 2, 3, -4}));
  EXPECT_THROW(samples.require(6, true), UsageError);
  EXPECT_THROW(samples.require(1, false), UsageError);
}

TEST(InputSamples, SaysWhenItPicksTheColumnItself) {
  const InputSamples first = samples_of("a,b\n1,2\n3,4\n");
  EXPECT_EQ(first.take(2, false), (Scalars{1, 3}));
  EXPECT_EQ(first.warnings().size(), 1U);
  const InputSamples chosen = samples_of("a,b\n1,2\n3,4\n", {.column = "b"});
  EXPECT_EQ(chosen.take(2, false), (Scalars{2, 4}));
  EXPECT_TRUE(chosen.warnings().empty());
}

TEST(InputSamples, GeneratedSignalsHaveAnyLength) {
  const Scalars tone = InputSamples("tone:440", {}).take(100'001, false);
  EXPECT_NEAR(tone.back(), std::sin(2 * std::numbers::pi * 440 * 100'000 / 48'000), 1e-11);
  EXPECT_EQ(InputSamples("impulse", {}).take(4, true), (Scalars{1, 0, 0, 0}));
}

TEST(InputSamples, NoiseFollowsTheSeed) {
  const auto noise = [](std::uint64_t seed) { return InputSamples("noise", {.seed = seed}).take(16, false); };
  EXPECT_EQ(noise(7), noise(7));
  EXPECT_NE(noise(7), noise(8));
}

}  // namespace
}  // namespace twiddle::bench
