// FFTW and Eigen against the oracle, and FFTW's wisdom.
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <thread>

#include "reference/fftw/transform_plan.h"
#include "reference/fftw/wisdom.h"
#include "tests/kernels/random_shapes.h"
#include "tests/reference/agreement.h"

namespace twiddle::reference {
namespace {

/// Every option at a few sizes, and the plain problem at more. Each kind must be accepted somewhere.
void expect_agreement_everywhere(const Kernel& kernel) {
  for (const Kind kind : kernel.kinds) {
    std::vector<Problem> problems;
    const auto add = [&](const std::vector<Problem>& more) {
      problems.insert(problems.end(), more.begin(), more.end());
    };
    if (is_transform(kind)) {
      for (const std::size_t n : {1, 2, 7, 16}) add(transform_variants(kind, n));
      for (const std::size_t n : {3, 4, 6, 8, 12, 30, 55, 60, 97, 256}) problems.push_back({kind, n});
      problems.push_back({.kind = kind, .n = 32, .batch = 4, .threads = 2});
    }
    int accepted = 0;
    for (const Problem& problem : problems) accepted += expect_agreement(kernel, problem);
    EXPECT_EQ(accepted > 0, !problems.empty()) << kernel.name << " " << name(kind);
  }
}

TEST(ReferenceKernels, AgreeWithTheOracle) {
  for (const Kernel& kernel : reference_kernels()) {
    EXPECT_FALSE(kernel.library.version.empty()) << kernel.name;
    EXPECT_EQ(kernel.only_when_named, kernel.name == "fftw-patient");
    if (kernel.name != "fftw" && kernel.name != "fftw-patient") {
      expect_agreement_everywhere(kernel);
    } else if (is_transform(kernel.kinds.front())) {
      // These differ from fftw-estimate by one flag, and take long to plan.
      for (const Kind kind : kernel.kinds) EXPECT_EQ(expect_agreement(kernel, {kind, 6}), 2);
    }
  }
}

TEST(ReferenceKernels, FftwTakesAnyShapeAndAxesInOnePlan) {
  const std::vector<Kernel> kernels = reference_kernels();
  std::mt19937 random(5);
  for (int trial = 0; trial < 150; ++trial) {
    const Problem problem = test::random_transform(random, 600);
    if (traits_of(problem.kind).group == KindGroup::lapped) continue;
    const Kernel& fftw = kernel_named(kernels, "fftw-estimate", computed_as(problem.kind));
    EXPECT_EQ(expect_agreement(fftw, problem), 2) << to_string(problem);
    const std::string tree = make_plan<double>(fftw, problem)->describe();
    EXPECT_EQ(tree.find("fftw"), tree.rfind("fftw")) << tree;
  }
}

TEST(ReferenceKernels, ExecuteOnePlanFromSeveralThreads) {
  const Problem problem{Kind::irfft, 77};
  const Exact input = noise(input_length(problem), 1);
  const std::vector<double> in(input.begin(), input.end());
  const Exact expected = oracle(problem, input);
  const std::vector<Kernel> kernels = reference_kernels();
  for (const char* name : {"fftw-estimate", "eigen", "eigen-dense"}) {
    const auto plan = make_plan<double>(kernel_named(kernels, name, problem.kind), problem);
    const auto work = [&] {
      std::vector<double> out(expected.size());
      std::vector<double> scratch(plan->scratch_length());
      for (int k = 0; k < 300; ++k) {
        plan->execute({in.data(), out.data(), scratch.data()});
        ASSERT_LT(relative_error(out.data(), expected), 1e-15) << name;
      }
    };
    const std::jthread first(work);
    const std::jthread second(work);
    work();
  }
}

TEST(Fftw, UsesThreadsOnlyWhenTheProblemAsks) {
  const auto tree = [](std::size_t threads) {
    return FftwTransformPlan<double>({.n = 1 << 15, .threads = threads}, {.rigor = FFTW_ESTIMATE}).describe();
  };
  EXPECT_NE(tree(2).find("dft-thr-ct"), std::string::npos) << tree(2);
  EXPECT_EQ(tree(1).find("-thr-"), std::string::npos);
  EXPECT_EQ(expect_agreement(kernel_named(reference_kernels(), "fftw-estimate", Kind::fft),
                             {.n = 1 << 15, .threads = 2}),
            2);
}

TEST(Fftw, CountsScalarOperations) {
  const Kernel fftw = kernel_named(reference_kernels(), "fftw", Kind::fft);
  const auto total = [&](const Problem& problem) {
    const OperationCount count = fftw.self_reported_count(problem).value_or(OperationCount{});
    return count.adds + count.muls;
  };
  EXPECT_EQ(total({Kind::fft, 16}), 168U);        // Split radix's 4NL - 6N + 8.
  EXPECT_EQ(total({Kind::ifft, 16}), 168U + 32);  // And the division.
  EXPECT_GE(total({Kind::fft, 1024}), 33968U);    // The least count known, which one of vectors is far below.
}

class Wisdom : public testing::Test {
 protected:
  void TearDown() override { std::remove(file_.c_str()); }

  /// Whether FFTW can plan without measuring anything.
  template <class T>
  static bool known(const FftwSettings& settings, std::size_t n, unsigned rigor = FFTW_MEASURE) {
    try {
      const FftwTransformPlan<T> plan({Kind::fft, n}, {settings, rigor, FFTW_WISDOM_ONLY});
      return true;
    } catch (const Unsupported&) {
      return false;
    }
  }

  template <class T>
  static void plan(const FftwSettings& settings, std::size_t n, unsigned rigor = FFTW_MEASURE) {
    const FftwTransformPlan<T> made({Kind::fft, n}, {settings, rigor});
  }

  std::string contents() const { return (std::ostringstream() << std::ifstream(file_).rdbuf()).str(); }

  std::string file_ = testing::TempDir() + "twiddle-wisdom-" + std::to_string(getpid());
  FftwSettings kept_{file_};
};

TEST_F(Wisdom, DoesNotOutliveAPlanWithoutAFile) {
  plan<double>({}, 12);
  EXPECT_FALSE(known<double>({}, 12));
  EXPECT_FALSE(known<double>({}, 12, FFTW_ESTIMATE));
}

TEST_F(Wisdom, GathersBothPrecisionsInOneFile) {
  plan<float>(kept_, 12);
  plan<double>(kept_, 12);
  plan<double>(kept_, 10);
  EXPECT_TRUE(known<float>(kept_, 12));
  EXPECT_TRUE(known<double>(kept_, 12));
  EXPECT_TRUE(known<double>(kept_, 10));
  EXPECT_FALSE(known<float>(kept_, 10));
  EXPECT_EQ(read_wisdom(file_).size(), 2U);
}

TEST_F(Wisdom, StaysWithTheRigorThatMadeIt) {
  plan<double>(kept_, 12);
  plan<double>(kept_, 10, FFTW_PATIENT);
  EXPECT_TRUE(known<double>(kept_, 10, FFTW_PATIENT));
  EXPECT_FALSE(known<double>(kept_, 10));
  EXPECT_FALSE(known<double>(kept_, 12, FFTW_ESTIMATE));
}

TEST_F(Wisdom, AForeignOrDamagedFileIsRefusedAndKept) {
  plan<double>(kept_, 12);
  const std::string good = contents();
  for (const std::string& text :
       {std::string("my notes\n"), std::string("(a list)"), good.substr(0, good.size() / 2), good + "more",
        std::string("(fftw-2.0.0 fftw_wisdom #x0 #x0 #x0 #x0)")}) {
    std::ofstream(file_) << text;
    EXPECT_THROW(reference_kernels(kept_), std::invalid_argument) << text;
    EXPECT_THROW(plan<double>(kept_, 10), std::invalid_argument) << text;
    EXPECT_EQ(contents(), text);
  }
}

TEST_F(Wisdom, ImpossibleSettingsAreRefusedBeforePlanning) {
  EXPECT_THROW(reference_kernels({file_ + "/no/such/folder"}), std::invalid_argument);
  EXPECT_THROW(reference_kernels({testing::TempDir()}), std::invalid_argument);
  EXPECT_THROW(reference_kernels({"", -1}), std::invalid_argument);
}

TEST_F(Wisdom, APlanCutShortByTheTimeLimitIsNotTakenForAFullSearch) {
  plan<double>({file_, 1e-9}, 4096);
  EXPECT_FALSE(known<double>(kept_, 4096));
}

}  // namespace
}  // namespace twiddle::reference
