// Arrays of any rank, along any axes, with any strides.
#include "tests/simd/trial.h"

namespace twiddle::simd_test {
namespace {

class ProblemSource {
 public:
  explicit ProblemSource(std::uint32_t seed) : random_(seed) {}

  /// Of about `values` values at most.
  Problem next(std::size_t values, bool strided) {
    for (;;) {
      const Problem problem = candidate(values, strided);
      try {
        validate(problem);
        if (refusal(built_in_kernel("simd", problem.kind), problem).empty()) return problem;
      } catch (const std::invalid_argument&) {
        continue;  // Such as a DCT-I of one point.
      }
    }
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  Problem candidate(std::size_t values, bool strided) {
    constexpr Kind fourier[] = {Kind::fft, Kind::ifft, Kind::rfft, Kind::irfft};
    constexpr std::size_t lengths[] = {4,   8,   16,  32,  64,  24,  48,  60,  81,
                                       100, 121, 128, 131, 134, 250, 360, 512, 1024};
    Problem problem{.kind = below(2) == 0 ? fourier[below(4)] : all_kinds()[below(all_kinds().size())],
                    .scaling = static_cast<Scaling>(below(3)),
                    .in_place = below(3) == 0,
                    .threads = below(4) == 0 ? 3U : 1U};
    if (!is_transform(problem.kind)) problem.kind = Kind::dct2;
    Shape shape;
    for (std::size_t rank = 1 + below(below(3) == 0 ? 5 : 3); rank > 0; --rank) {
      const std::size_t length = below(2) == 0 ? 1 + below(40) : lengths[below(std::size(lengths))];
      const bool again = !shape.empty() && below(4) == 0;
      shape.push_back(std::min(again ? shape.back() : length, values));
      values /= shape.back();
    }
    std::shuffle(shape.begin(), shape.end(), random_);
    problem = with_shape(problem, shape);
    if (below(2) == 0) problem.batch = 1 + below(values);
    for (std::size_t axis = 0, some = below(2); some != 0 && axis < shape.size(); ++axis) {
      if (below(2) == 0) problem.axes.push_back(axis);
    }
    if (strided) {
      const Layout layout = layout_of(problem);
      problem.in_strides = strides(layout, &Dimension::in_length);
      problem.out_strides = input_length(problem) == output_length(problem) && below(2) == 0
                                ? problem.in_strides
                                : strides(layout, &Dimension::out_length);
    }
    return problem;
  }

  /// With gaps, and now and then in another order or backwards.
  Strides strides(const Layout& layout, std::size_t Dimension::*length) {
    std::vector<std::size_t> order(layout.size());
    std::iota(order.rbegin(), order.rend(), 0);
    if (below(3) == 0) std::shuffle(order.begin(), order.end(), random_);
    std::vector<std::ptrdiff_t> all(layout.size());
    std::size_t stride = below(4) == 0 ? 2 : 1;
    for (const std::size_t i : order) {
      all[i] = static_cast<std::ptrdiff_t>(stride) * (below(6) == 0 ? -1 : 1);
      stride = stride * layout[i].*length + below(3);
    }
    return {all.begin(), all.end()};
  }

  std::mt19937 random_;
};

void expect_right_on_seeded_arrays(std::size_t rounds, std::size_t values, bool strided) {
  ProblemSource source(static_cast<std::uint32_t>(values) + (strided ? 1 : 0));
  rounds = rounds * every_size_limit(400) / 400;
  for (std::size_t round = 0; round < rounds && !testing::Test::HasFailure(); ++round) {
    const Trial trial(source.next(values, strided));
    trial.expect_right_in_turn(round);
    trial.expect_right_in_turn(round + 3);
  }
}

TEST(TunedArrays, SeededShapesAndAxes) { expect_right_on_seeded_arrays(300, 3000, false); }

TEST(TunedArrays, SeededStrides) { expect_right_on_seeded_arrays(200, 3000, true); }

TEST(TunedArrays, SeededArraysInSlabsAndOnThreads) {
  expect_right_on_seeded_arrays(16, 100000, false);
  expect_right_on_seeded_arrays(4, 100000, true);
}

}  // namespace
}  // namespace twiddle::simd_test
