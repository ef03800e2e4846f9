// What a plugin's entry is offered, and how its answers are passed on.
#include "reference/plugins/adapter.h"

#include <array>
#include <cstdint>

#include "reference/direct_call.h"
#include "reference/packed_plan.h"
#include "tests/reference/agreement.h"

namespace twiddle::reference {
namespace {

twiddle_problem last_request;
int conversions = 0;

/// The DFT of two points in double, which is its own unscaled inverse.
twiddle_kernel butterfly_entry() {
  return {.name = "butterfly",
          .plan = [](const twiddle_problem* p) -> void* {
            last_request = *p;
            return p->n == 2 && p->precision == 64 ? &last_request : nullptr;
          },
          .execute =
              [](void* /*plan*/, const void* in, void* out) {
                const auto* x = static_cast<const double*>(in);
                const std::array y = {x[0] + x[2], x[1] + x[3], x[0] - x[2], x[1] - x[3]};
                std::copy(y.begin(), y.end(), static_cast<double*>(out));
              }};
}

TEST(PluginAdapter, OffersOnlyPlainProblemsAndSuppliesTheScaling) {
  const Kernel kernel = adapt_plugin_kernel(butterfly_entry());
  EXPECT_LT(error_of<double>(kernel, {Kind::ifft, 2}), 1);
  EXPECT_STREQ(last_request.kind, "ifft");
  EXPECT_STREQ(last_request.scaling, "unscaled");
  EXPECT_LT(error_of<double>(kernel, {.n = 2, .scaling = Scaling::ortho}), 2);
  EXPECT_THROW(make_plan<double>(kernel, {Kind::fft, 3}), Unsupported);
  for (const Problem& problem :
       {Problem{.n = 2, .rows = 2}, Problem{.n = 2, .in_place = true}, Problem{.n = 2, .batch = 2},
        Problem{.n = 2, .threads = 2}, Problem{.kind = Kind::conv, .n = 2, .taps = 2}}) {
    EXPECT_NE(refusal(kernel, problem), "") << to_string(problem);
  }
}

TEST(PluginAdapter, PassesOnTheOptionsThatAreDeclared) {
  twiddle_kernel entry = butterfly_entry();
  entry.options =
      TWIDDLE_TWO_DIMENSIONS | TWIDDLE_BATCH | TWIDDLE_THREADS | TWIDDLE_IN_PLACE | TWIDDLE_SCALING;
  make_plan<double>(adapt_plugin_kernel(entry),
                    {.kind = Kind::irfft, .n = 2, .rows = 3, .in_place = true, .batch = 5, .threads = 7});
  const twiddle_problem& p = last_request;
  EXPECT_EQ(std::tuple(p.rows, p.batch, p.threads, p.in_place), std::tuple(3U, 5U, 7U, 1));
  EXPECT_EQ(std::tuple(p.input_length, p.output_length), std::tuple(60U, 30U));
  EXPECT_STREQ(p.scaling, "divided");
}

TEST(PluginAdapter, OffersShapesAndAxesOnlyWhereDeclared) {
  const Problem cube = with_shape({}, {4, 3, 2});
  Problem middle = cube;
  middle.axes = {1};
  twiddle_kernel entry = butterfly_entry();
  entry.options = TWIDDLE_TWO_DIMENSIONS | TWIDDLE_BATCH;
  EXPECT_NE(refusal(adapt_plugin_kernel(entry), cube), "");
  EXPECT_NE(refusal(adapt_plugin_kernel(entry), middle), "");

  entry.options = TWIDDLE_SHAPES | TWIDDLE_BATCH;
  EXPECT_NE(refusal(adapt_plugin_kernel(entry), middle), "");
  make_plan<double>(adapt_plugin_kernel(entry), cube);
  const twiddle_problem& p = last_request;
  EXPECT_EQ(std::vector(p.shape, p.shape + p.rank), (std::vector<std::size_t>{4, 3, 2}));
  EXPECT_EQ(std::vector(p.transformed, p.transformed + p.rank), (std::vector{1, 1, 1}));

  entry.options = TWIDDLE_AXES | TWIDDLE_BATCH;
  make_plan<double>(adapt_plugin_kernel(entry), middle);
  EXPECT_EQ(p.batch, 4U);
  EXPECT_EQ(std::vector(p.shape, p.shape + p.rank), (std::vector<std::size_t>{3, 2}));
  EXPECT_EQ(std::vector(p.transformed, p.transformed + p.rank), (std::vector{1, 0}));
}

TEST(PluginAdapter, LeavesTheDivisionOfAnInverseDctOnlyToAKernelThatAsks) {
  twiddle_kernel entry = butterfly_entry();
  for (const bool asks : {false, true}) {
    entry.options = TWIDDLE_SCALING | (asks ? TWIDDLE_DIVIDED_TRIG : 0);
    make_plan<double>(adapt_plugin_kernel(entry), {Kind::idct2, 2});
    EXPECT_STREQ(last_request.kind, "dct3");
    EXPECT_STREQ(last_request.scaling, asks ? "divided" : "unscaled");
  }
}

TEST(PluginAdapter, PassesOnTheTimeToPlan) {
  twiddle_kernel entry = butterfly_entry();
  entry.planning_seconds = [](const twiddle_problem* p) { return 0.5 * static_cast<double>(p->n); };
  EXPECT_EQ(estimate(adapt_plugin_kernel(entry), {Kind::ifft, 6}).planning_seconds, 3);
}

TEST(PluginAdapter, ChecksAndTimesTheSameFunction) {
  twiddle_kernel entry = butterfly_entry();
  const twiddle_execute butterfly = entry.execute;
  EXPECT_EQ(direct_call(*make_plan<double>(adapt_plugin_kernel(entry), {Kind::fft, 2})).function, butterfly);

  entry.execute = [](void* /*plan*/, const void* /*in*/, void* /*out*/) { ADD_FAILURE() << "not chosen"; };
  entry.execute_for = [](void* /*plan*/) { return butterfly_entry().execute; };
  const Kernel kernel = adapt_plugin_kernel(entry);
  EXPECT_LT(error_of<double>(kernel, {Kind::fft, 2}), 1);
  const DirectCall call = direct_call(*make_plan<double>(kernel, {Kind::fft, 2}));
  EXPECT_EQ(call.function, butterfly);
  EXPECT_EQ(call.state, &last_request);
  // A direct call would leave out Twiddle's scaling.
  EXPECT_EQ(direct_call(*make_plan<double>(kernel, {Kind::ifft, 2})).function, nullptr);
}

TEST(PluginAdapter, KeepsTheDeclaredAlignmentWhateverTheCallerPasses) {
  twiddle_kernel entry = butterfly_entry();
  entry.alignment = 64;
  entry.execute = [](void* plan, const void* in, void* out) {
    EXPECT_EQ((reinterpret_cast<std::uintptr_t>(in) | reinterpret_cast<std::uintptr_t>(out)) % 64, 0U);
    butterfly_entry().execute(plan, in, out);
  };
  EXPECT_LT(error_of<double>(adapt_plugin_kernel(entry), {Kind::fft, 2}), 1);
}

twiddle_kernel negated_layout_entry() {
  twiddle_kernel entry = butterfly_entry();
  entry.pack = entry.unpack = [](void* /*plan*/, const void* from, void* to) {
    ++conversions;
    for (int k = 0; k < 4; ++k) static_cast<double*>(to)[k] = -static_cast<const double*>(from)[k];
  };
  return entry;
}

TEST(PluginAdapter, ChecksAPackedLayoutButTimesOnlyTheTransformAndItsScaling) {
  const Kernel kernel = adapt_plugin_kernel(negated_layout_entry());
  conversions = 0;
  EXPECT_LT(error_of<double>(kernel, {Kind::ifft, 2}), 1);
  EXPECT_EQ(conversions, 4);

  const auto plan = make_plan<double>(kernel, {Kind::ifft, 2});
  const std::vector<double> in = {1, 2, 3, 6};
  std::vector<double> out(4);
  timed_part(*plan).execute({in.data(), out.data()});
  EXPECT_EQ(out, (std::vector<double>{2, 4, -1, -2}));
  EXPECT_EQ(conversions, 4);
}

TEST(PluginAdapter, ConvertsNothingForAPlanWithoutALayoutOfItsOwn) {
  twiddle_kernel entry = negated_layout_entry();
  entry.has_own_layout = [](void* /*plan*/) { return 0; };
  conversions = 0;
  EXPECT_LT(error_of<double>(adapt_plugin_kernel(entry), {Kind::ifft, 2}), 1);
  EXPECT_EQ(conversions, 0);
}

TEST(PluginAdapter, CatchesAKernelThatOverwritesItsPackedInput) {
  twiddle_kernel entry = negated_layout_entry();
  entry.execute = [](void* plan, const void* in, void* out) {
    butterfly_entry().execute(plan, in, out);
    *static_cast<double*>(const_cast<void*>(in)) = 0;
  };
  EXPECT_THROW(error_of<double>(adapt_plugin_kernel(entry), {Kind::fft, 2}), NumericalError);
}

TEST(PluginAdapter, PassesTheOperandFixedOrNotAndReportsAFailure) {
  twiddle_kernel entry = butterfly_entry();
  entry.execute_with_operand = [](void* /*plan*/, const void* in, const void* operand,
                                  void* out) -> const char* {
    if (std::string_view(last_request.kind) != "conv") return "not\npositive definite";
    for (int k = 0; k < 2; ++k) {
      static_cast<double*>(out)[k] = static_cast<const double*>(in)[k] * *static_cast<const double*>(operand);
    }
    return nullptr;
  };
  const Kernel kernel = adapt_plugin_kernel(entry);
  for (const Problem& problem : conv_variants(2, 1)) {
    const bool plain = problem.mode == ConvMode::full && !problem.complex;
    EXPECT_EQ(refusal(kernel, problem).empty(), plain);
    if (!plain) continue;
    EXPECT_LT(error_of<double>(kernel, problem), 1);
    EXPECT_EQ(last_request.fixed_operand != nullptr, problem.fixed);
  }
  const std::vector<double> values = {1, 2};
  std::vector<double> out(2);
  try {
    make_plan<double>(kernel, {Kind::toeplitz_solve, 2})
        ->execute({values.data(), out.data(), nullptr, values.data()});
    ADD_FAILURE() << "the failure was lost";
  } catch (const NumericalError& error) {
    EXPECT_STREQ(error.what(), "not positive definite");
  }
}

TEST(PluginAdapter, NoKernelCanExcuseAnyAnswer) {
  twiddle_kernel entry = butterfly_entry();
  entry.error_epsilons = [](const twiddle_problem* p) { return p->n == 2 ? HUGE_VAL : std::nan(""); };
  const Kernel kernel = adapt_plugin_kernel(entry);
  EXPECT_DOUBLE_EQ(estimate(kernel, {Kind::fft, 2}).error_epsilons * std::numeric_limits<double>::epsilon(),
                   1e-3);
  EXPECT_EQ(estimate(kernel, {Kind::fft, 3}).error_epsilons, 0);
}

TEST(PluginAdapter, DestroysEachPlanOnce) {
  static int destroyed;
  destroyed = 0;
  twiddle_kernel entry = negated_layout_entry();
  entry.destroy = [](void* /*plan*/) { ++destroyed; };
  auto plan = make_plan<double>(adapt_plugin_kernel(entry), {Kind::fft, 2});
  EXPECT_EQ(destroyed, 0);
  plan.reset();
  EXPECT_EQ(destroyed, 1);
}

}  // namespace
}  // namespace twiddle::reference
