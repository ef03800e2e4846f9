// Every kernel for images against the oracle, and the oracle against the definition.
#include <random>

#include "reference/oracle.h"
#include "tests/conv/support.h"
#include "twiddle/count.h"
#include "twiddle/twiddle.h"

namespace twiddle::conv_test {
namespace {

Problem image_problem(std::size_t rows, std::size_t columns, std::size_t tap_rows, std::size_t tap_columns,
                      ConvMode mode = ConvMode::full) {
  return {.kind = Kind::conv,
          .n = columns,
          .rows = rows,
          .taps = tap_columns,
          .mode = mode,
          .tap_rows = tap_rows};
}

/// The kernel, planning for that instruction set.
Kernel at_isa(Kernel kernel, Isa isa) {
  kernel.planners =
      uncounted_planners([given = kernel, isa]<class T>(const Problem& p, PlanOptions<T> options) {
        options.isa = isa;
        return make_plan<T>(given, p, options);
      });
  return kernel;
}

const Kernel& image_kernel(std::string_view name) {
  return built_in_kernel(name, Kind::conv, Subject::image);
}

std::vector<Kernel> own_image_kernels(bool textbook) {
  std::vector<Kernel> kernels;
  for (const Kernel& kernel : built_in_kernels()) {
    if (kernel.subject != Subject::image) continue;
    if (is_countable(kernel)) {
      if (textbook) kernels.push_back(kernel);
      continue;
    }
    for (const Isa isa : available_isas()) {
      const bool stands_for_another = kernel.name == "simd" ? isa != Isa::scalar : isa == Isa::scalar;
      if (!stands_for_another || (textbook && isa == available_isas().front()))
        kernels.push_back(at_isa(kernel, isa));
    }
  }
  return kernels;
}

template <class T>
void expect_agreement(const std::vector<Kernel>& kernels, const Problem& p) {
  const Values image = rounded_to<T>(noise(input_length(p), 1));
  const Values taps = rounded_to<T>(noise(operand_length(p), 2));
  const Values expected = reference::oracle(p, image, taps);
  // An output or two may be small by chance, so the error is measured against the usual size too.
  const long double size = std::max(norm(expected), norm(image) * norm(taps) / 16);
  for (const Kernel& kernel : kernels) {
    if (!refusal(kernel, p).empty()) continue;
    EXPECT_LE(distance(run<T>(kernel, p, image, taps), expected), allowed_error<T>(kernel, p) * size)
        << kernel.name << " on " << to_string(p) << " with " << sizeof(T) << "-byte scalars";
  }
}

TEST(Images, OracleIsTheDefinition) {
  // The first takes plain sums and the second transforms.
  for (Problem p : {image_problem(4, 6, 3, 2), image_problem(9, 7, 8, 10)}) {
    for (const bool complex : {false, true}) {
      p.complex = complex;
      const std::size_t width = complex ? 2 : 1;
      const Values x = noise(input_length(p), 1);
      const Values h = noise(operand_length(p), 2);
      Values expected(output_length(p));
      for (std::size_t i = 0; i < p.rows * p.n; ++i) {
        for (std::size_t k = 0; k < p.tap_rows * p.taps; ++k) {
          const std::size_t at = (i / p.n + k / p.taps) * (p.n + p.taps - 1) + i % p.n + k % p.taps;
          expected[width * at] += x[width * i] * h[width * k];
          if (!complex) continue;
          expected[2 * at] -= x[2 * i + 1] * h[2 * k + 1];
          expected[2 * at + 1] += x[2 * i] * h[2 * k + 1] + x[2 * i + 1] * h[2 * k];
        }
      }
      EXPECT_LE(distance(reference::oracle(p, x, h), expected), 1e-17L * norm(expected)) << to_string(p);
    }
  }
}

TEST(Images, SmallRandomProblemsAgreeWithTheOracle) {
  const std::vector<Kernel> kernels = own_image_kernels(true);
  std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto side = [&](std::size_t most) -> std::size_t {
    return random() % 5 == 0 ? 1 : 1 + random() % most;
  };
  for (int trial = 0; trial < 150; ++trial) {
    const std::array sides = {side(14), side(trial % 5 == 0 ? 70 : 24), trial % 5 == 0 ? 3 : side(9),
                              trial % 5 == 0 ? 3 : side(12)};
    Problem p = image_problem(sides[0], sides[1], sides[2], sides[3], static_cast<ConvMode>(trial % 3));
    p.complex = random() % 3 == 0;
    p.fixed = random() % 2 == 0;
    p.correlate = random() % 4 == 0;
    if (p.mode == ConvMode::valid && (p.rows < p.tap_rows) != (p.n < p.taps)) std::swap(p.rows, p.tap_rows);
    trial % 2 == 0 ? expect_agreement<float>(kernels, p) : expect_agreement<double>(kernels, p);
  }
}

TEST(Images, SeveralTilesAndPanelsAgreeWithTheOracle) {
  std::vector<Kernel> kernels = own_image_kernels(false);
  kernels.push_back(image_kernel("overlap-save"));
  int trial = 0;
  for (const ConvMode mode : {ConvMode::full, ConvMode::same, ConvMode::valid}) {
    for (Problem p : {image_problem(53, 203, 3, 4, mode), image_problem(5, 3, 70, 150, mode),
                      image_problem(300, 5, 18, 2, mode), image_problem(3, 400, 2, 71, mode)}) {
      p.complex = trial % 5 < 2;
      p.fixed = trial % 3 == 0;
      (trial++ + static_cast<int>(mode)) % 2 == 0 ? expect_agreement<float>(kernels, p)
                                                  : expect_agreement<double>(kernels, p);
    }
  }
}

TEST(Images, ThreadsShareAnImageThatOutgrowsTheCache) {
  Problem p = image_problem(250, 290, 3, 3, ConvMode::same);
  p.threads = 3;
  expect_agreement<double>({image_kernel("simd-direct"), image_kernel("simd-overlap-save")}, p);
}

TEST(Images, DirectCountIsItsClosedForm) {
  const Kernel& direct = image_kernel("direct");
  for (const ConvMode mode : {ConvMode::full, ConvMode::same, ConvMode::valid}) {
    Problem p = image_problem(11, 13, 4, 9, mode);
    p.complex = p.correlate = mode == ConvMode::same;
    EXPECT_EQ(counted_operations(direct, p, noise(input_length(p), 1), noise(operand_length(p), 2)),
              closed_form(direct, p).value_or(ClosedForm()).total);
  }
  EXPECT_EQ(closed_form(direct, image_problem(10, 10, 3, 3)).value_or(ClosedForm()).total, 2 * 900 - 144);
}

TEST(Images, TilesTakeFewerOperationsThanSumsOrOneTransform) {
  const Problem p = image_problem(120, 120, 11, 11);
  const auto count = [&](std::string_view name) {
    return counted_operations(image_kernel(name), p, noise(input_length(p), 1), noise(operand_length(p), 2));
  };
  EXPECT_LT(count("overlap-save"), count("via-fft"));
  EXPECT_LT(count("via-fft"), closed_form(image_kernel("direct"), p).value_or(ClosedForm()).total);
}

TEST(Images, SimdSumsFewTapsAndTilesMany) {
  const auto method = [](std::size_t side, Isa isa) {
    return Transform<float>(image_problem(1080, 1920, side, side), "", {.isa = isa}).describe();
  };
  EXPECT_TRUE(method(3, Isa::scalar).starts_with("no-vector-code(direct(1080x1920, 3x3 taps"));
  EXPECT_TRUE(method(31, Isa::scalar).starts_with("no-vector-code(overlap-save("));
  if (available_isas().front() == Isa::scalar) return;
  EXPECT_TRUE(method(3, Isa::best).starts_with("simd-direct("));
  EXPECT_TRUE(method(31, Isa::best).starts_with("simd-overlap-save("));
}

TEST(Images, OneCallConvolvesAndCorrelates) {
  const std::vector<double> image = {1, 2, 3, 4, 5, 6};
  const std::vector<double> taps = {1, -1};
  EXPECT_EQ(convolve(image, {2, 3}, taps, {1, 2}), (std::vector<double>{1, 1, 1, -3, 4, 1, 1, -6}));
  EXPECT_EQ(correlate(image, {2, 3}, taps, {2, 1}, ConvMode::valid), (std::vector<double>{-3, -3, -3}));
  EXPECT_EQ(correlate(image, taps, ConvMode::same), (std::vector<double>(6, -1)));
  EXPECT_THROW(convolve(image, {3, 3}, taps, {1, 2}), std::invalid_argument);
  EXPECT_THROW(convolve(image, {2, 3}, taps, {2}), std::invalid_argument);
  EXPECT_THROW(convolve(image, {2, 3}, taps, {0, 2}), std::invalid_argument);
}

}  // namespace
}  // namespace twiddle::conv_test
