// twiddle/twiddle.h as its users meet it.
#include <array>
#include <cstdint>

#include "tests/kernels/support.h"
#include "twiddle/twiddle.h"

namespace twiddle::test {
namespace {

using Bins = std::vector<std::complex<double>>;

template <class T>
Signal scalars_of(const std::vector<T>& values) {
  const Values<const decltype(std::real(T()))> view(values);
  return {view.scalars.begin(), view.scalars.end()};
}

template <class Error = std::invalid_argument, class Call>
std::string complaint_of(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

template <class T>
void expect_one_call_functions() {
  const auto expect_near = [](const auto& actual, const Signal& expected) {
    EXPECT_LT(relative_error(scalars_of(actual), expected), 1e-6);
  };
  const std::vector<T> real = {1, 2, 3, 4};
  const std::vector<std::complex<T>> complex = {1, 2, 3, 4};
  expect_near(fft(complex), {10, 0, -2, 2, -2, 0, -2, -2});
  expect_near(ifft(fft(complex), Scaling::unscaled), {4, 0, 8, 0, 12, 0, 16, 0});
  expect_near(rfft(real, Scaling::ortho), {5, 0, -1, 1, -1, 0});
  expect_near(irfft(rfft(real), 4), {1, 2, 3, 4});
  expect_near(dct(real), {20, -6.30864406, 0, -0.44834153});
  expect_near(dct(real, 1), {15, -4, 0, -1});
  expect_near(dst(real, 1), {15.38841769, -6.8819096, 3.63271264, -1.62459848});
  expect_near(idct(dct(real, 3), 3), {1, 2, 3, 4});
  expect_near(idst(dst(real, 1), 1), {1, 2, 3, 4});
  expect_near(fftn(complex, {2, 2}), {10, 0, -2, 0, -4, 0, 0, 0});
  expect_near(ifftn(complex, {2, 1, 2}, {0}), {2, 0, 3, 0, -1, 0, -1, 0});
  expect_near(rfftn(real, {4, 1}, {0}), {10, 0, -2, 2, -2, 0});
  expect_near(irfftn(rfftn(real, {2, 2}), {2, 2}), {1, 2, 3, 4});
  expect_near(dctn(real, {2, 2}, 2, {}, Scaling::ortho), {5, -1, -2, 0});
  expect_near(idctn(real, {2, 2}, 1, {1}), {1.5, -0.5, 3.5, -0.5});
  expect_near(dstn(real, {2, 2}, 1), {30, -6, -12, 0});
  expect_near(idstn(dstn(real, {2, 2}), {2, 2}), {1, 2, 3, 4});
  expect_near(convolve(real, std::array<T, 2>{1, 10}, ConvMode::same), {1, 12, 23, 34});
}

TEST(OneCall, InDouble) { expect_one_call_functions<double>(); }
TEST(OneCall, InFloat) { expect_one_call_functions<float>(); }

TEST(OneCall, BadArgumentsAreNamed) {
  EXPECT_EQ(complaint_of([] { fft(Bins()); }), "size must be at least 1");
  EXPECT_EQ(complaint_of([] { dct(Signal(4), 5); }), "a DCT or DST has type 1, 2, 3 or 4, not 5");
  EXPECT_EQ(complaint_of([] { irfft(Bins(3), 8); }), "irfft:8:f64 needs an input of 5 complex values, not 3");
  EXPECT_EQ(complaint_of([] { fftn(Bins(4), {0, 4}); }), "size must be at least 1");
  EXPECT_EQ(complaint_of([] { fftn(Bins(4), {}); }), "a shape has at least one dimension");
  EXPECT_EQ(complaint_of([] {
              fftn(Bins(1), {1, 1, 1, 1, 1, 1, 1, 1, 1});
            }),
            "a shape has at most 8 dimensions");
  EXPECT_EQ(complaint_of([] { fftn(Bins(4), {2, 2}, {1, 1}); }), "axis 1 is given twice");
  EXPECT_EQ(complaint_of([] {
              dctn(Signal(4), {65536, 65536});
            }),
            "dct2:65536x65536:f64 needs an input of 4294967296 values, not 4");
}

TEST(TransformObject, EveryKindHasADefaultKernel) {
  for (const Kind kind : all_kinds()) {
    const bool solves = kind == Kind::toeplitz_solve || kind == Kind::filter_fit;
    EXPECT_EQ(default_kernel(kind).name, solves ? "levinson" : "simd");
  }
}

TEST(TransformObject, RunsAgainWithoutAllocating) {
  Transform<double> transform({.kind = Kind::rfft, .n = 90, .batch = 2}, "half-length");
  Bins bins(2 * 46);
  for (const std::uint64_t seed : {1, 2}) {
    const Signal x = noise(180, seed);
    const std::size_t before = allocation_count();
    transform(x, bins);
    EXPECT_EQ(allocation_count(), before);
    EXPECT_LT(relative_error(scalars_of(bins), exact_output(transform.problem(), x)), 1e-15);
  }
}

TEST(TransformObject, WorksInPlace) {
  std::vector<float> data = {1, 2, 3, 4, 0, 0};
  Transform<float> transform({.kind = Kind::rfft, .n = 4, .in_place = true}, "real-radix2");
  transform(data);
  EXPECT_EQ(data, (std::vector<float>{10, 0, -2, 2, -2, 0}));
  EXPECT_EQ(transform.describe(), "real-radix2(4)");
  EXPECT_EQ(complaint_of([&] { transform(data, data); }),
            "rfft:4:f32:inplace is in place, so it takes one array");
}

TEST(TransformObject, TakesItsOperandAtPlanningOrAtEachCall) {
  const Signal x = {1, 4, 6, 4, 1}, taps = {1, 2, 1}, expected = {1, 6, 15, 20, 15, 6, 1};
  Problem problem = {.kind = Kind::conv, .n = 5, .taps = 3};
  Signal y(7), z(7);
  Transform<double> each_time(problem, "direct");
  each_time(x, taps, y);
  EXPECT_EQ(y, expected);
  EXPECT_THROW(each_time(x, y), std::invalid_argument);
  EXPECT_THROW(each_time(x, x, y), std::invalid_argument);

  problem.fixed = true;
  EXPECT_THROW(Transform<double>(problem, "direct"), std::invalid_argument);
  Transform<double> fixed(problem, "direct", {.operand = taps});
  fixed(x, z);
  EXPECT_EQ(z, expected);
  EXPECT_THROW(fixed(x, taps, z), std::invalid_argument);
}

TEST(TransformObject, RefusesWrongArraysBeforeWriting) {
  Transform<double> complex({.n = 4}, "direct");
  Transform<double> real({.kind = Kind::dct2, .n = 4}, "direct");
  Bins out(4, 7);
  Signal shared(7);
  EXPECT_EQ(complaint_of([&] { complex(Bins(5), out); }),
            "fft:4:f64 needs an input of 4 complex values, not 5");
  EXPECT_EQ(complaint_of([&] { complex(Signal(4), out); }),
            "fft:4:f64 needs an input of 8 scalars (real and imaginary parts), not 4");
  EXPECT_EQ(complaint_of([&] { real(Signal(4), shared); }), "dct2:4:f64 needs an output of 4 values, not 7");
  EXPECT_EQ(complaint_of([&] { real(Bins(2), shared); }), "dct2:4:f64 needs a real input, not a complex one");
  EXPECT_THROW(complex(out, out), std::invalid_argument);
  EXPECT_THROW(complex(out), std::invalid_argument);
  EXPECT_THROW(real(std::span(shared).first(4), std::span(shared).last(4)), std::invalid_argument);
  EXPECT_EQ(out, Bins(4, 7));
}

TEST(TransformObject, RefusesStridesThatCannotWork) {
  const auto complaint = [](const Problem& p) { return complaint_of([&] { return Transform<double>(p); }); };
  EXPECT_EQ(complaint({.n = 4, .rows = 3, .out_strides = {3, 1}}),
            "the output's strides make its values overlap");
  EXPECT_EQ(complaint({.n = 4, .out_strides = {0}}), "the output's strides make its values overlap");
  EXPECT_EQ(complaint({.n = 4, .batch = 2, .in_strides = {1}}),
            "a stride is needed for the batch and for each dimension: 2 in all, not 1");
  EXPECT_EQ(complaint({.kind = Kind::conv, .n = 4, .taps = 2, .in_strides = {2}}),
            "strides apply to transforms, not to conv");
  EXPECT_NE(complaint({.n = 4, .in_strides = {PTRDIFF_MIN}}).find("limit"), std::string::npos);
}

TEST(TransformObject, WritesOneChannelFromAnother) {
  Transform<double> transform({.kind = Kind::dct1, .n = 4, .in_strides = {-2}, .out_strides = {2}}, "direct");
  Signal stereo = {4, 0, 3, 0, 2, 0, 1, 0, 9};
  const std::span<double> all = stereo;
  const std::size_t before = allocation_count();
  transform(all, all.subspan(1));
  EXPECT_EQ(allocation_count(), before);
  EXPECT_LT(relative_error(stereo, {4, 15, 3, -4, 2, 0, 1, -1, 9}), 1e-15);
  EXPECT_THROW(transform(all, all.subspan(2)), std::invalid_argument);
  EXPECT_EQ(complaint_of([&] { transform(all, all.subspan(3)); }),
            "dct1:4:f64:in-strides=-2:out-strides=2 needs an output of 7 values, not 6");
}

TEST(TransformObject, KeepsWorkingWhenMoved) {
  std::vector<Transform<double>> transforms;
  // NOLINTNEXTLINE(performance-inefficient-vector-operation): growing is what moves them.
  for (int i = 0; i < 3; ++i) transforms.emplace_back(Problem{.n = 101}, "bluestein");
  const Signal x = noise(202, 1);
  Signal y(202);
  transforms[0](x, y);
  EXPECT_LT(relative_error(y, exact_output({.n = 101}, x)), 1e-14);
}

TEST(TransformObject, SaysWhyAKernelIsNotAvailable) {
  EXPECT_EQ(complaint_of<Unsupported>([] { return Transform<float>({.n = 12}, "split-radix"); }),
            "split-radix declines fft:12:f32: needs a power of two");
  EXPECT_EQ(complaint_of<Unsupported>([] { return Transform<float>({.n = 12}, "mirrored"); }),
            "no kernel named 'mirrored' computes fft");
}

}  // namespace
}  // namespace twiddle::test
