#include <algorithm>

#include "tests/stream/support.h"
#include "twiddle/count.h"

namespace twiddle::stream_test {
namespace {

/// Off alignment, on a state full of NaN: first block by block, then in calls of random lengths.
template <class T>
std::string expect_right(const Kernel& kernel, const Sample& sample, Isa isa = Isa::best) {
  const Problem& p = sample.problem;
  const std::vector<T> taps(sample.taps.begin(), sample.taps.end());
  const PlanPtr<T> plan = make_plan<T>(kernel, p, {isa, taps});
  SCOPED_TRACE(to_string(p) + " " + plan->describe());
  constexpr T nan = std::numeric_limits<T>::quiet_NaN();
  const std::vector<T> in(sample.input.begin(), sample.input.end());
  std::vector<T> out(in.size() + 1, nan);
  std::vector<T> state(plan->scratch_length() + 1, nan);
  plan->execute({in.data(), out.data() + 1, state.data() + 1});
  EXPECT_LE(sample.error_of(out.data() + 1), allowed_epsilons);

  const StreamPlan<T>& streaming = as_stream(*plan);
  std::fill(out.begin(), out.end(), nan);
  std::mt19937 random(p.taps);
  streaming.reset(state.data());
  for (std::size_t at = 0, count = 0; at < p.n; at += count) {
    count = std::min<std::size_t>(1 + random() % (random() % 8 == 0 ? p.n / 2 + 1 : 2 * p.block), p.n - at);
    streaming.process(&in[at * streaming.width()], &out[at * streaming.width()], count, state.data());
  }
  EXPECT_LE(sample.error_of(out.data()), allowed_epsilons) << "in calls of any length";
  return plan->describe();
}

void expect_all_right(const Problem& problem) {
  const Sample sample(problem);
  for (const char* name : {"direct", "partitioned", "non-uniform"}) {
    if (estimate(stream_kernel(name), problem).work < 4e6) expect_right<double>(stream_kernel(name), sample);
  }
  for (const Isa isa : available_isas()) {
    expect_right<float>(stream_kernel("simd"), sample, isa);
    if (isa != Isa::scalar) expect_right<double>(stream_kernel("simd"), sample, isa);
  }
}

TEST(StreamKernels, AgreeWithTheOracleAtTheEdges) {
  for (const bool complex : {false, true}) {
    for (const std::size_t block : {1, 7, 64, 480}) {
      for (const std::size_t taps : {std::size_t{1}, block + 1, 2 * block, 12 * block + 1})
        expect_all_right(stream(taps + 3 * block + 5, taps, block, complex));
    }
    expect_all_right(stream(1, 1, 1, complex));
    expect_all_right(stream(10, 300, 4096, complex));
    expect_all_right(stream(3000, 20, 1100, complex));
  }
}

TEST(StreamKernels, AgreeWithTheOracleOnRandomProblems) {
  std::mt19937 random(18);
  const auto up_to = [&](double most) {
    return static_cast<std::size_t>(std::pow(most, static_cast<double>(random()) * 0x1p-32));
  };
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t taps = up_to(3000);
    const std::size_t n = taps + up_to(3000);
    expect_all_right(stream(n, taps, up_to(2000), trial % 3 == 0));
  }
}

TEST(StreamKernels, TunedOneReachesEveryMethod) {
  if (available_isas().front() == Isa::scalar) GTEST_SKIP() << "no vector code";
  const auto expect_method = [](const char* method, const Problem& problem) {
    const std::string plan = expect_right<float>(stream_kernel("simd"), Sample(problem));
    EXPECT_NE(plan.find(method), std::string::npos) << plan;
  };
  expect_method("dots(", stream(500, 100, 1));
  expect_method("sums(", stream(500, 16, 64));
  expect_method("overlap-save(", stream(9000, 500, 4096));
  expect_method("prompt(", stream(9000, 2048, 512));
  expect_method("deferred(", stream(50000, 30000, 64));
}

TEST(StreamKernels, TunedOneSaysWhenItHasNoVectorCode) {
  const std::string plan = expect_right<double>(stream_kernel("simd"), Sample(stream(99, 9, 4)), Isa::scalar);
  EXPECT_TRUE(plan.starts_with("no-vector-code(")) << plan;
}

std::uint64_t operations(const OperationCount& count) { return count.adds + count.muls; }

TEST(StreamKernels, DirectFormHasItsClosedForm) {
  for (const bool complex : {false, true}) {
    const Problem p = stream(50, 7, 8, complex);
    const Sample sample(p);
    const std::uint64_t counted =
        operations(count_operations(stream_kernel("direct"), p, sample.input, sample.taps));
    EXPECT_EQ(counted, complex ? 50 * (7 * 6 + 6 * 2) : 50 * (7 + 6));
    EXPECT_EQ(counted, closed_form(stream_kernel("direct"), p).value().total);
  }
}

std::vector<std::uint64_t> operations_by_block(const char* kernel, const Problem& p) {
  const std::vector<Counted> taps(p.taps, Counted(1));
  const PlanPtr<Counted> plan = make_plan<Counted>(stream_kernel(kernel), p, {.operand = taps});
  std::vector<Counted> in(p.block), out(p.block), state(plan->scratch_length());
  as_stream(*plan).reset(state.data());
  std::vector<std::uint64_t> counts(p.n / p.block);
  for (std::uint64_t& count : counts) {
    Counted::tally() = {};
    as_stream(*plan).process(in.data(), out.data(), p.block, state.data());
    count = operations(Counted::tally());
  }
  return counts;
}

TEST(StreamKernels, NonUniformPartitionsSpreadTheirWork) {
  const Problem p = stream(8192, 32768, 64);
  const auto counts = operations_by_block("non-uniform", p);
  const auto [least, most] = std::minmax_element(counts.begin(), counts.end());
  // One frame of the longest partitions takes over ten times the work of a block.
  EXPECT_LT(*most, 2 * *least);
  EXPECT_LT(4 * *most, operations_by_block("partitioned", stream(64, p.taps, 64)).at(0));
}

}  // namespace
}  // namespace twiddle::stream_test
