// Random shapes, axes, strides and placement against the oracle.
#include <algorithm>
#include <numeric>
#include <random>
#include <set>
#include <utility>

#include "kernels/core/overlap.h"
#include "tests/kernels/random_shapes.h"
#include "tests/kernels/support.h"
#include "twiddle/twiddle.h"

namespace twiddle::test {
namespace {

/// The strides of a view into a larger array: its dimensions in any order, some reversed, stepped or padded.
Strides random_strides(std::mt19937& random, std::size_t batch, const Shape& shape) {
  std::vector<std::size_t> lengths = {batch};
  lengths.insert(lengths.end(), shape.begin(), shape.end());
  std::vector<std::size_t> order(lengths.size());
  std::iota(order.rbegin(), order.rend(), 0);
  if (random() % 2 == 0) std::swap(order[random() % order.size()], order[0]);
  std::vector<std::ptrdiff_t> strides(lengths.size());
  std::size_t step = random() % 3 == 0 ? 2 : 1;
  for (const std::size_t i : order) {
    strides[i] = static_cast<std::ptrdiff_t>(step) * (random() % 4 == 0 ? -1 : 1);
    step = step * lengths[i] + (random() % 3 == 0 ? 1 : 0);
  }
  return {strides.begin(), strides.end()};
}

/// Where each scalar lies, in packed order and from the value of index 0. The first stride is the batch's.
std::vector<std::ptrdiff_t> scalar_places(std::size_t batch, const Shape& shape, const Strides& strides,
                                          bool complex) {
  std::vector<std::ptrdiff_t> places = {0};
  const auto repeat = [&](std::size_t count, std::ptrdiff_t step) {
    std::vector<std::ptrdiff_t> more;
    for (const std::ptrdiff_t place : places) {
      for (std::size_t i = 0; i < count; ++i) more.push_back(place + static_cast<std::ptrdiff_t>(i) * step);
    }
    places = more;
  };
  const int width = complex ? 2 : 1;
  for (std::size_t i = 0; i <= shape.size(); ++i)
    repeat(i == 0 ? batch : shape[i - 1], strides.empty() ? 0 : width * strides[i]);
  repeat(width, 1);
  if (strides.empty()) std::iota(places.begin(), places.end(), 0);
  return places;
}

std::vector<std::ptrdiff_t> input_places(const Problem& p) {
  return scalar_places(p.batch, input_shape(p), p.in_strides, has_complex_input(p));
}

std::vector<std::ptrdiff_t> output_places(const Problem& p) {
  return scalar_places(p.batch, output_shape(p), p.out_strides, has_complex_output(p));
}

/// Runs a Transform on arrays just long enough, and expects all but its outputs to stay as they were.
template <class T>
void expect_strided_output(const Kernel& kernel, const Problem& p, std::uint64_t seed) {
  SCOPED_TRACE(to_string(p) + " " + kernel.name);
  std::vector<std::ptrdiff_t> reads = input_places(p);
  std::vector<std::ptrdiff_t> writes = output_places(p);
  std::ptrdiff_t lowest_read = *std::min_element(reads.begin(), reads.end());
  std::ptrdiff_t lowest_write = *std::min_element(writes.begin(), writes.end());
  if (p.in_place) lowest_read = lowest_write = std::min(lowest_read, lowest_write);
  for (std::ptrdiff_t& place : reads) place -= lowest_read;
  for (std::ptrdiff_t& place : writes) place -= lowest_write;
  const auto filled = [&](std::ptrdiff_t last) {
    const Signal values = noise(last + 1, seed++);
    return std::vector<T>(values.begin(), values.end());
  };
  const std::ptrdiff_t last_read = *std::max_element(reads.begin(), reads.end());
  const std::ptrdiff_t last_write = *std::max_element(writes.begin(), writes.end());
  const std::vector<T> in = filled(p.in_place ? std::max(last_read, last_write) : last_read);
  const std::vector<T> before = p.in_place ? in : filled(last_write);

  std::vector<T> source = in;
  std::vector<T> out = before;
  Transform<T> transform(p, kernel.name);
  if (p.in_place) {
    transform(out);
  } else {
    transform(source, out);
  }

  Signal input;
  Signal output;
  for (const std::ptrdiff_t place : reads) input.push_back(in[place]);
  for (const std::ptrdiff_t place : writes) output.push_back(std::exchange(out[place], before[place]));
  EXPECT_LE(relative_error(output, exact_output(p, input)), 4 * error_bound(kernel, transform.problem()));
  EXPECT_TRUE(source == in);
  // In place, a real transform may leave anything where only its input lay.
  if (p.in_place) {
    for (const std::ptrdiff_t place : reads) out[place] = before[place];
  }
  EXPECT_TRUE(out == before);
}

TEST(Shapes, PackedArraysOfAnyRankMatchTheOracle) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Problem problem = random_transform(random, 1500);
    const Signal input = noise(input_length(problem), trial);
    const Signal expected = exact_output(problem, input);
    const std::vector<const Kernel*> kernels = kernels_for(problem);
    ASSERT_FALSE(kernels.empty()) << to_string(problem);
    for (const Kernel* kernel : {kernels[random() % kernels.size()], &default_kernel(problem.kind)}) {
      Problem threaded = problem;
      threaded.threads = trial % 8 == 0 ? 3 : 1;
      expect_output(*kernel, refusal(*kernel, threaded).empty() ? threaded : problem, input, expected);
    }
  }
}

TEST(Shapes, AnyStridesMatchTheOracleAndLeaveTheGapsAlone) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 400; ++trial) {
    Problem p = random_transform(random, 800);
    if (trial % 5 != 0) p.in_strides = random_strides(random, p.batch, input_shape(p));
    if (trial % 5 != 1) p.out_strides = random_strides(random, p.batch, output_shape(p));
    if (trial % 5 == 2) p.in_strides = p.out_strides;
    if (trial % 20 == 3)
      p.in_strides[random() % p.in_strides.size()] = static_cast<std::ptrdiff_t>(random() % 2);
    const std::vector<const Kernel*> kernels = kernels_for(p);
    ASSERT_FALSE(kernels.empty()) << to_string(p);
    expect_strided_output<double>(*kernels[random() % kernels.size()], p, trial);
    if (trial % 7 == 0) p.threads = 2;
    if (!refusal(default_kernel(p.kind), p).empty()) p.threads = 1;
    if (trial % 2 == 0) {
      expect_strided_output<float>(default_kernel(p.kind), p, trial);
    } else {
      expect_strided_output<double>(default_kernel(p.kind), p, trial);
    }
  }
}

TEST(Shapes, RealRowsPaddedAsFftwPadsThemNeedNoCopyOfTheArray) {
  Problem p = with_shape({.kind = Kind::rfft, .in_place = true}, {200, 250});
  p.in_strides = {0, 252, 1};
  const Kernel& kernel = built_in_kernel("half-length", p.kind);
  expect_strided_output<double>(kernel, p, 1);
  EXPECT_LT(make_plan<double>(kernel, p)->scratch_length(), input_length(p) / 2);
}

TEST(Shapes, OverlapIsFoundExactly) {
  std::mt19937 random(3);
  std::set<std::pair<bool, bool>> outcomes;
  for (int trial = 0; trial < 1500; ++trial) {
    Problem p = with_shape({.kind = trial % 2 == 0 ? Kind::rfft : Kind::dct2, .batch = 1 + random() % 2},
                           {1 + random() % 4, 1 + random() % 4});
    for (int i = 0; i < 3; ++i) {
      p.in_strides.push_back(static_cast<int>(random() % 25) - 12);
      p.out_strides.push_back(static_cast<int>(random() % 25) - 12);
    }
    const int distance = static_cast<int>(random() % 41) - 20;
    const std::vector<std::ptrdiff_t> writes = output_places(p);
    const std::set<std::ptrdiff_t> written(writes.begin(), writes.end());
    const bool coincide = written.size() != writes.size();
    bool meet = false;
    for (const std::ptrdiff_t place : input_places(p)) meet = meet || written.contains(place - distance);
    ASSERT_EQ(outputs_may_coincide(p), coincide) << to_string(p);
    ASSERT_EQ(output_may_meet_input(p, distance), meet) << to_string(p) << " " << distance;
    outcomes.emplace(coincide, meet);
  }
  EXPECT_EQ(outcomes.size(), 4U);
}

TEST(Shapes, KernelsAreShownTheSimplestForm) {
  const auto simplest = [](const Shape& shape, const Problem& rest) {
    return to_string(simplest_form(with_shape(rest, shape)));
  };
  EXPECT_EQ(simplest({8, 4, 2, 3}, {.axes = {1}}), "fft:4x6:f64:axis=0:batch=8");
  EXPECT_EQ(simplest({5, 4, 1, 3}, {.batch = 2, .cold = true, .axes = {3, 1}}), "fft:4x3:f64:batch=10");
  EXPECT_EQ(simplest({4, 6}, {.kind = Kind::rfft, .in_strides = {6, 1}, .out_strides = {4, 1}}),
            "rfft:4x6:f64");
  EXPECT_EQ(simplest({4, 6}, {.axes = {1}, .in_strides = {7, 1}, .out_strides = {6, 1}}),
            "fft:4x6:f64:axis=1:in-strides=7,1");
}

}  // namespace
}  // namespace twiddle::test
