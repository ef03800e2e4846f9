#include "reference/oracle/transforms.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "reference/oracle/dft.h"

namespace twiddle::reference {
namespace {

/// Replaces the values along one axis by their transform. Real values are held with zero imaginary parts.
using LineTransform = std::function<void(std::vector<Wide>&)>;

long double scale_of(Kind kind, Scaling scaling, std::size_t period) {
  if (scaling == Scaling::ortho) return 1 / std::sqrt(static_cast<long double>(period));
  return scaling == Scaling::standard && is_inverse(kind) ? 1.0L / period : 1.0L;
}

LineTransform fourier_line(Kind kind, std::size_t n, Scaling scaling) {
  return [kind, n, scale = scale_of(kind, scaling, n), dft = std::make_shared<WideDft>(n)](auto& line) {
    if (kind == Kind::irfft) {
      line.resize(n);
      line[0].im = 0;
      if (n % 2 == 0) line[n / 2].im = 0;
      for (std::size_t k = n / 2 + 1; k < n; ++k) line[k] = conj(line[n - k]);
    }
    if (is_inverse(kind)) {
      dft->backward(line);
    } else {
      dft->forward(line);
    }
    if (kind == Kind::rfft) line.resize(n / 2 + 1);
    for (Wide& value : line) value = value * scale;
  };
}

/// Every DCT, DST and MDCT is a sum over j of x[j] times the cosine or sine of
/// pi (j + a/2) (k + b/2) / m, for whole a and b.
struct Sinusoids {
  std::size_t m;
  std::size_t a;
  std::size_t b;
};

Sinusoids sinusoids_of(Kind kind, std::size_t n) {
  // clang-format off
  switch (kind) {
    case Kind::dct1:  return {n - 1, 0, 0};
    case Kind::dct2:  return {n, 1, 0};
    case Kind::dct3:  return {n, 0, 1};
    case Kind::dst1:  return {n + 1, 2, 2};
    case Kind::dst2:  return {n, 1, 2};
    case Kind::dst3:  return {n, 2, 1};
    case Kind::mdct:  return {n, n + 1, 1};
    case Kind::imdct: return {n, 1, n + 1};
    default:          return {n, 1, 1};
  }
  // clang-format on
}

/// Weights the ends of a DCT's or DST's line that lie on an axis of symmetry, and so have no mirror image.
void weight_axis_samples(std::vector<Wide>& line, std::size_t shift, std::size_t m, long double weight) {
  if (shift == 0) line.front() = line.front() * weight;
  if (2 * (line.size() - 1) + shift == 2 * m) line.back() = line.back() * weight;
}

/// Expanding the product in the angle leaves a DFT of length 2m between two diagonal factors.
LineTransform sinusoid_line(Kind kind, std::size_t n, Scaling scaling) {
  const Sinusoids s = sinusoids_of(computed_as(kind), n);
  const bool trig = is_trig(kind);
  const bool sine = traits_of(kind).group == KindGroup::sine;
  const bool ortho = scaling == Scaling::ortho;
  const long double scale = trig ? 2 * scale_of(kind, scaling, 2 * s.m) : scale_of(kind, scaling, n);
  const std::size_t outputs = kind == Kind::imdct ? 2 * n : n;
  const std::size_t order = 8 * s.m;
  return [=, circle = UnitCircle(order), dft = std::make_shared<WideDft>(2 * s.m)](auto& line) {
    constexpr long double root_half = std::numbers::sqrt2_v<long double> / 2;
    if (trig) weight_axis_samples(line, s.a, s.m, ortho ? root_half : 0.5L);
    for (std::size_t j = 0; j < line.size(); ++j) line[j] = circle[2 * j * s.b % order] * line[j].re;
    dft->forward(line);
    line.resize(outputs);
    for (std::size_t k = 0; k < outputs; ++k) {
      const Wide sum = line[k] * circle[s.a * (2 * k + s.b) % order];
      line[k] = {scale * (sine ? -sum.im : sum.re), 0};
    }
    if (trig && ortho) weight_axis_samples(line, s.b, s.m, root_half);
  };
}

LineTransform line_transform(Kind kind, std::size_t n, Scaling scaling) {
  return is_fourier(kind) ? fourier_line(kind, n, scaling) : sinusoid_line(kind, n, scaling);
}

/// An array as seen from one axis: `blocks` matrices of `length` rows, whose columns are the lines to
/// transform.
struct Lines {
  std::size_t blocks = 1;
  std::size_t length = 1;
  std::size_t columns = 1;
  std::size_t width = 1;  ///< The scalars of a value.

  std::size_t start(std::size_t block, std::size_t row, std::size_t column) const {
    return ((block * length + row) * columns + column) * width;
  }
};

Lines lines_along(std::size_t axis, std::size_t batch, const Shape& shape, bool complex) {
  Lines lines = {.blocks = batch, .length = shape[axis], .width = complex ? 2U : 1U};
  for (std::size_t i = 0; i < axis; ++i) lines.blocks *= shape[i];
  for (std::size_t i = axis + 1; i < shape.size(); ++i) lines.columns *= shape[i];
  return lines;
}

/// `in` may equal `out`. Neighbouring columns are taken together, since each row of them is a miss in the
/// cache.
template <class T>
void transform_lines(const LineTransform& transform, const T* in, const Lines& from, long double* out,
                     const Lines& to) {
  std::array<std::vector<Wide>, 16> lines;
  const std::size_t together = from.length > 65536 ? 1 : lines.size();
  for (std::size_t block = 0; block < from.blocks; ++block) {
    for (std::size_t first = 0; first < from.columns; first += together) {
      const std::size_t count = std::min(together, from.columns - first);
      for (std::size_t i = 0; i < count; ++i) lines[i].resize(from.length);
      for (std::size_t row = 0; row < from.length; ++row) {
        const T* value = in + from.start(block, row, first);
        for (std::size_t i = 0; i < count; ++i, value += from.width) {
          lines[i][row] = {value[0], from.width == 2 ? value[1] : 0};
        }
      }
      for (std::size_t i = 0; i < count; ++i) transform(lines[i]);
      for (std::size_t row = 0; row < to.length; ++row) {
        long double* value = out + to.start(block, row, first);
        for (std::size_t i = 0; i < count; ++i, value += to.width) {
          value[0] = lines[i][row].re;
          if (to.width == 2) value[1] = lines[i][row].im;
        }
      }
    }
  }
}

}  // namespace

template <class T>
std::vector<long double> exact_transform(const Problem& problem, std::span<const T> input) {
  const Shape shape = shape_of(problem);
  const auto along = [&](Kind kind, std::size_t axis) {
    return line_transform(kind, shape[axis], problem.scaling);
  };
  const auto inputs = [&](std::size_t axis) {
    return lines_along(axis, problem.batch, input_shape(problem), has_complex_input(problem));
  };
  const auto outputs = [&](std::size_t axis) {
    return lines_along(axis, problem.batch, output_shape(problem), has_complex_output(problem));
  };
  Axes others = transformed_axes(problem);
  const std::size_t last = others.back();
  others.pop_back();

  std::vector<long double> output(output_length(problem));
  // The step between real and complex runs along the last axis, so irfft does the others first.
  if (problem.kind == Kind::irfft && !others.empty()) {
    std::vector<long double> halfway(input.begin(), input.end());
    for (const std::size_t axis : others) {
      transform_lines(along(Kind::ifft, axis), halfway.data(), inputs(axis), halfway.data(), inputs(axis));
    }
    transform_lines(along(problem.kind, last), halfway.data(), inputs(last), output.data(), outputs(last));
    return output;
  }

  transform_lines(along(problem.kind, last), input.data(), inputs(last), output.data(), outputs(last));
  const Kind kind = problem.kind == Kind::rfft ? Kind::fft : problem.kind;
  for (const std::size_t axis : others) {
    transform_lines(along(kind, axis), output.data(), outputs(axis), output.data(), outputs(axis));
  }
  return output;
}

template std::vector<long double> exact_transform(const Problem&, std::span<const float>);
template std::vector<long double> exact_transform(const Problem&, std::span<const double>);
template std::vector<long double> exact_transform(const Problem&, std::span<const long double>);

}  // namespace twiddle::reference
