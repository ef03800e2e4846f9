// make_plan, refusal and estimate, for every way in which a kernel can share the options with the wrappers.
#include <algorithm>

#include "kernels/core/best.h"
#include "kernels/core/numbers.h"
#include "tests/kernels/random_shapes.h"
#include "tests/kernels/support.h"

namespace twiddle::test {
namespace {

/// Computes what `direct` does, claims the given features, and notes each problem that it is shown.
struct Spy {
  explicit Spy(Features features) {
    kernel = {.name = "spy", .kinds = transform_kinds(), .features = features};
    kernel.refusal = [this](const Problem& p) {
      asked.push_back(to_string(p));
      return "";
    };
    kernel.planners = uncounted_planners([this]<class T>(Problem p, const PlanOptions<T>&) {
      planned.push_back(p);
      p.threads = 1;
      return make_plan<T>(built_in_kernel("direct", p.kind), p);
    });
  }

  Kernel kernel;
  std::vector<std::string> asked;
  std::vector<Problem> planned;
};

void expect_wrapped_correctly(Features features, const Problem& problem, const Signal& input,
                              const Signal& expected) {
  SCOPED_TRACE(to_string(problem));
  Spy spy(features);
  if (!refusal(spy.kernel, problem).empty()) {
    EXPECT_GT(problem.threads, 1U);
    return;
  }
  const std::vector<std::string> asked = spy.asked;
  EXPECT_LT(relative_error(run(spy.kernel, problem, input), expected), 1e-14);

  std::vector<std::string> planned;
  for (const Problem& p : spy.planned) {
    planned.push_back(to_string(p));
    EXPECT_TRUE(features.scaling == Support::native || p.scaling == Scaling::unscaled);
    EXPECT_TRUE(features.in_place == Support::native || !p.in_place);
    EXPECT_TRUE(features.batch == Support::native || p.batch == 1);
    EXPECT_TRUE(features.shapes == Support::native || features.two_dimensions == Support::native ||
                p.rows == 0);
    EXPECT_TRUE(features.shapes == Support::native || has_plain_shape(p));
    EXPECT_TRUE(computed_as(p.kind) == p.kind ||
                (features.inverse_trig == Support::native && p.scaling == Scaling::standard));
    EXPECT_FALSE(p.cold);
    EXPECT_TRUE(features.threads == Support::native || p.threads == 1);
  }
  EXPECT_EQ(planned, asked);
}

TEST(Planning, AnyMixOfNativeAndWrappedOptionsGivesTheSameAnswer) {
  for (const Kind kind : {Kind::ifft, Kind::rfft, Kind::irfft, Kind::dct1, Kind::dst3}) {
    for (const unsigned options : {0U, 1U, 2U, 3U, 4U, 5U, 6U, 7U, 10U, 13U, 15U}) {
      const Problem problem = {.kind = kind,
                               .n = 34,
                               .rows = options & 1U ? 3U : 0U,
                               .scaling = Scaling::ortho,
                               .in_place = (options & 2U) != 0,
                               .batch = options & 4U ? 3U : 1U,
                               .threads = options & 8U ? 2U : 1U};
      const Signal input = noise(input_length(problem), options);
      const Signal expected = exact_output(problem, input);
      for (unsigned native = 0; native < 32; ++native) {
        const auto support = [&](unsigned bit) {
          return (native & bit) != 0 ? Support::native : Support::wrapped;
        };
        expect_wrapped_correctly({support(1), support(2), support(4), support(8), support(16)}, problem,
                                 input, expected);
      }
    }
  }
}

TEST(Planning, AKernelSeesOnlyTheShapesAndKindsThatItDeclares) {
  std::mt19937 random(6);
  for (int trial = 0; trial < 500; ++trial) {
    Problem problem = random_transform(random, 200);
    problem.cold = trial % 2 == 0;
    problem.threads = trial % 10 == 0 ? 2 : 1;
    const auto either = [&] { return random() % 2 == 0 ? Support::native : Support::wrapped; };
    const Features features = {either(), either(), either(), either(),
                               either(), either(), either(), either()};
    const Signal input = noise(input_length(problem), trial);
    expect_wrapped_correctly(features, problem, input, exact_output(problem, input));
  }
}

TEST(Planning, AKernelWithEveryOptionNativeSeesTheProblemItself) {
  Spy spy({Support::native, Support::native, Support::native, Support::native, Support::native});
  const Problem problem = {.kind = Kind::rfft,
                           .n = 6,
                           .rows = 2,
                           .scaling = Scaling::ortho,
                           .in_place = true,
                           .batch = 3,
                           .threads = 2};
  make_plan<double>(spy.kernel, problem);
  EXPECT_EQ(spy.planned, std::vector{problem});
}

TEST(Planning, OptionsThatNobodyProvidesAreDeclined) {
  const Spy spy({Support::none, Support::none, Support::none, Support::none, Support::none});
  EXPECT_EQ(refusal(spy.kernel, {.n = 8}), "");
  EXPECT_EQ(refusal(spy.kernel, {.kind = Kind::ifft, .n = 8}), "computes unscaled transforms only");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .in_place = true}), "does not work in place");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .batch = 2}), "does not take batches");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .rows = 2}), "takes one dimension only");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .threads = 2}), "runs on one thread only");
  EXPECT_EQ(refusal(spy.kernel, {.kind = Kind::conv, .n = 8, .taps = 2}), "does not compute conv");
}

TEST(Planning, ShapesThatNobodyProvidesAreDeclined) {
  const Spy spy({.two_dimensions = Support::native,
                 .shapes = Support::none,
                 .strides = Support::none,
                 .inverse_trig = Support::none});
  EXPECT_EQ(refusal(spy.kernel, with_shape({}, {2, 3, 4})), "takes at most two dimensions");
  EXPECT_EQ(refusal(spy.kernel, with_shape({.axes = {0}}, {2, 3})), "does not transform along chosen axes");
  EXPECT_EQ(refusal(spy.kernel, with_shape({.axes = {1, 2}}, {2, 3, 4})), "");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .in_strides = {2}}), "takes packed arrays only");
  EXPECT_EQ(refusal(spy.kernel, {.n = 8, .in_strides = {1}}), "");
  EXPECT_EQ(refusal(spy.kernel, {.kind = Kind::idct2, .n = 8}), "does not divide the result of idct2");
}

TEST(Planning, SizesAreNeverPadded) {
  const Kernel& kernel = built_in_kernel("split-radix", Kind::fft);
  EXPECT_EQ(refusal(kernel, {.n = 12}), "needs a power of two");
  EXPECT_EQ(refusal(kernel, {.n = 16, .rows = 12}), "needs a power of two");
  EXPECT_NE(refusal(kernel, {.n = 16, .threads = 2}), "");
  EXPECT_THROW(make_plan<float>(kernel, {.n = 12}), Unsupported);
  EXPECT_THROW(make_plan<float>(kernel, {.n = 0}), std::invalid_argument);
  EXPECT_THROW(make_plan<float>(built_in_kernel("bluestein", Kind::fft), {.n = max_size}), Unsupported);
}

TEST(Planning, OutsideCodeIsNotCompletedWithOurKernels) {
  Spy spy({});
  spy.kernel.kinds = {Kind::rfft};
  const Problem problem = {.kind = Kind::rfft, .n = 8, .rows = 8};
  EXPECT_EQ(refusal(spy.kernel, problem), "");
  spy.kernel.library.name = "theirs";
  EXPECT_EQ(refusal(spy.kernel, problem), "does not compute fft");
}

TEST(Planning, PlansPrintAsTrees) {
  const auto tree = [](std::string_view kernel, const Problem& problem) {
    return make_plan<double>(built_in_kernel(kernel, problem.kind), problem)->describe();
  };
  EXPECT_EQ(tree("bluestein", {.n = 1009}), "bluestein(1009, cooley-tukey(2025 = 3 x 3 x 3 x 3 x 5 x 5))");
  EXPECT_EQ(tree("cooley-tukey", {.n = 22}),
            "cooley-tukey(22 = 2 x 11, rader(11, cooley-tukey(10 = 2 x 5)))");
  EXPECT_EQ(tree("split-radix", {.kind = Kind::ifft, .n = 8, .in_place = true, .batch = 3}),
            "batch(3, scaled(in-place(split-radix(8))))");
}

TEST(Planning, EstimatesAddUpTheParts) {
  const Kernel& direct = built_in_kernel("direct", Kind::fft);
  const double each = 8 * 20 * 20 - 2 * 20;
  EXPECT_EQ(estimate(direct, {.n = 20}).work, each);
  EXPECT_EQ(estimate(direct, {.n = 20, .rows = 20, .batch = 3}).work, 3 * 40 * each);
  EXPECT_EQ(estimate(direct, with_shape({.axes = {0, 2}}, {20, 7, 20})).work, 7 * 40 * each);
  EXPECT_EQ(estimate(direct, {.n = 20, .batch = 3}).memory_bytes, estimate(direct, {.n = 20}).memory_bytes);
  EXPECT_GT(estimate(direct, {.n = 20}).error_epsilons, 0);
  EXPECT_EQ(estimate(built_in_kernel("split-radix", Kind::fft), {.n = 16}).error_epsilons, 0);
}

TEST(Planning, EstimatedMemoryIsNeverBelowTheScratch) {
  for (const Kind kind : transform_kinds()) {
    for (const auto& [rows, n] : {std::pair(0U, 1008U), {0, 1009}, {0, 1024}, {0, 2018}, {1024, 8}}) {
      if (rows != 0 && (kind == Kind::mdct || kind == Kind::imdct)) continue;
      const Problem problem = {.kind = kind, .n = n, .rows = rows, .in_place = true, .batch = 2};
      for (const Kernel* kernel : kernels_for(problem)) {
        EXPECT_GE(estimate(*kernel, problem).memory_bytes,
                  make_plan<double>(*kernel, problem)->scratch_length() * sizeof(double))
            << to_string(problem) << " " << kernel->name;
      }
    }
  }
}

TEST(Planning, NextFastSizeIsTheLeastWithSmallFactors) {
  std::size_t expected = 2048;
  for (std::size_t n = expected; n > 1; --n) {
    if (prime_factors(n).back() <= 5) expected = n;
    ASSERT_EQ(next_fast_size(n), expected);
  }
  EXPECT_EQ(next_fast_size(1), 1U);
  EXPECT_EQ(next_fast_even_size(25), 30U);
}

}  // namespace
}  // namespace twiddle::test
