// The functions of twiddle.h that plan, execute once and return the result.
#include "kernels/core/lengths.h"
#include "kernels/core/part_planner.h"
#include "twiddle/twiddle.h"

namespace twiddle {
namespace {

template <class Out, class In>
std::vector<Out> transform_once(Kind kind, std::span<const In> x, const Shape& shape, const Axes& axes,
                                Scaling scaling) {
  using Real = decltype(std::real(In()));
  const Problem problem =
      with_shape({.kind = kind, .precision = precision_of<Real>, .scaling = scaling, .axes = axes}, shape);
  // A mistaken shape may be huge, so it is found out before anything is planned or allocated for it.
  validate(problem);
  const bool complex = has_complex_input(problem);
  require_length(problem, "input", input_length(problem) / (complex ? 2 : 1), x.size(),
                 complex ? "complex values" : "values");

  std::vector<Out> y(output_length(problem) / (has_complex_output(problem) ? 2 : 1));
  Transform<Real> transform(problem);
  transform(x, y);
  return y;
}

template <class T>
std::vector<T> convolve_once(std::span<const T> x, const Shape& shape, std::span<const T> taps,
                             const Shape& tap_shape, Problem problem) {
  if (shape.empty() || shape.size() > 2 || tap_shape.size() != shape.size())
    throw std::invalid_argument("the samples and the taps must both have one dimension, or both two");
  problem.kind = Kind::conv;
  problem.precision = precision_of<T>;
  problem.taps = tap_shape.back();
  if (shape.size() == 2) {
    if (tap_shape[0] == 0) throw std::invalid_argument("taps must be at least 1");
    problem.tap_rows = tap_shape[0];
  }
  problem = with_shape(problem, shape);
  validate(problem);
  require_length(problem, "input", input_length(problem), x.size(), "values");
  require_length(problem, "operand", operand_length(problem), taps.size(), "values");

  std::vector<T> y(output_length(problem));
  Transform<T> convolution(problem);
  convolution(x, taps, y);
  return y;
}

}  // namespace

std::vector<std::complex<double>> fftn(std::span<const std::complex<double>> x, const Shape& shape,
                                       const Axes& axes, Scaling scaling) {
  return transform_once<std::complex<double>>(Kind::fft, x, shape, axes, scaling);
}
std::vector<std::complex<double>> ifftn(std::span<const std::complex<double>> x, const Shape& shape,
                                        const Axes& axes, Scaling scaling) {
  return transform_once<std::complex<double>>(Kind::ifft, x, shape, axes, scaling);
}
std::vector<std::complex<double>> rfftn(std::span<const double> x, const Shape& shape, const Axes& axes,
                                        Scaling scaling) {
  return transform_once<std::complex<double>>(Kind::rfft, x, shape, axes, scaling);
}
std::vector<double> irfftn(std::span<const std::complex<double>> x, const Shape& shape, const Axes& axes,
                           Scaling scaling) {
  return transform_once<double>(Kind::irfft, x, shape, axes, scaling);
}
std::vector<double> dctn(std::span<const double> x, const Shape& shape, int type, const Axes& axes,
                         Scaling scaling) {
  return transform_once<double>(trig_kind(KindGroup::cosine, type), x, shape, axes, scaling);
}
std::vector<double> idctn(std::span<const double> x, const Shape& shape, int type, const Axes& axes,
                          Scaling scaling) {
  return transform_once<double>(trig_kind(KindGroup::cosine, type, true), x, shape, axes, scaling);
}
std::vector<double> dstn(std::span<const double> x, const Shape& shape, int type, const Axes& axes,
                         Scaling scaling) {
  return transform_once<double>(trig_kind(KindGroup::sine, type), x, shape, axes, scaling);
}
std::vector<double> idstn(std::span<const double> x, const Shape& shape, int type, const Axes& axes,
                          Scaling scaling) {
  return transform_once<double>(trig_kind(KindGroup::sine, type, true), x, shape, axes, scaling);
}
std::vector<std::complex<double>> fft(std::span<const std::complex<double>> x, Scaling scaling) {
  return fftn(x, {x.size()}, {}, scaling);
}
std::vector<std::complex<double>> ifft(std::span<const std::complex<double>> x, Scaling scaling) {
  return ifftn(x, {x.size()}, {}, scaling);
}
std::vector<std::complex<double>> rfft(std::span<const double> x, Scaling scaling) {
  return rfftn(x, {x.size()}, {}, scaling);
}
std::vector<double> irfft(std::span<const std::complex<double>> x, std::size_t n, Scaling scaling) {
  return irfftn(x, {n}, {}, scaling);
}
std::vector<double> dct(std::span<const double> x, int type, Scaling scaling) {
  return dctn(x, {x.size()}, type, {}, scaling);
}
std::vector<double> idct(std::span<const double> x, int type, Scaling scaling) {
  return idctn(x, {x.size()}, type, {}, scaling);
}
std::vector<double> dst(std::span<const double> x, int type, Scaling scaling) {
  return dstn(x, {x.size()}, type, {}, scaling);
}
std::vector<double> idst(std::span<const double> x, int type, Scaling scaling) {
  return idstn(x, {x.size()}, type, {}, scaling);
}
std::vector<double> convolve(std::span<const double> x, std::span<const double> taps, ConvMode mode) {
  return convolve_once(x, {x.size()}, taps, {taps.size()}, {.mode = mode});
}

std::vector<std::complex<float>> fftn(std::span<const std::complex<float>> x, const Shape& shape,
                                      const Axes& axes, Scaling scaling) {
  return transform_once<std::complex<float>>(Kind::fft, x, shape, axes, scaling);
}
std::vector<std::complex<float>> ifftn(std::span<const std::complex<float>> x, const Shape& shape,
                                       const Axes& axes, Scaling scaling) {
  return transform_once<std::complex<float>>(Kind::ifft, x, shape, axes, scaling);
}
std::vector<std::complex<float>> rfftn(std::span<const float> x, const Shape& shape, const Axes& axes,
                                       Scaling scaling) {
  return transform_once<std::complex<float>>(Kind::rfft, x, shape, axes, scaling);
}
std::vector<float> irfftn(std::span<const std::complex<float>> x, const Shape& shape, const Axes& axes,
                          Scaling scaling) {
  return transform_once<float>(Kind::irfft, x, shape, axes, scaling);
}
std::vector<float> dctn(std::span<const float> x, const Shape& shape, int type, const Axes& axes,
                        Scaling scaling) {
  return transform_once<float>(trig_kind(KindGroup::cosine, type), x, shape, axes, scaling);
}
std::vector<float> idctn(std::span<const float> x, const Shape& shape, int type, const Axes& axes,
                         Scaling scaling) {
  return transform_once<float>(trig_kind(KindGroup::cosine, type, true), x, shape, axes, scaling);
}
std::vector<float> dstn(std::span<const float> x, const Shape& shape, int type, const Axes& axes,
                        Scaling scaling) {
  return transform_once<float>(trig_kind(KindGroup::sine, type), x, shape, axes, scaling);
}
std::vector<float> idstn(std::span<const float> x, const Shape& shape, int type, const Axes& axes,
                         Scaling scaling) {
  return transform_once<float>(trig_kind(KindGroup::sine, type, true), x, shape, axes, scaling);
}
std::vector<std::complex<float>> fft(std::span<const std::complex<float>> x, Scaling scaling) {
  return fftn(x, {x.size()}, {}, scaling);
}
std::vector<std::complex<float>> ifft(std::span<const std::complex<float>> x, Scaling scaling) {
  return ifftn(x, {x.size()}, {}, scaling);
}
std::vector<std::complex<float>> rfft(std::span<const float> x, Scaling scaling) {
  return rfftn(x, {x.size()}, {}, scaling);
}
std::vector<float> irfft(std::span<const std::complex<float>> x, std::size_t n, Scaling scaling) {
  return irfftn(x, {n}, {}, scaling);
}
std::vector<float> dct(std::span<const float> x, int type, Scaling scaling) {
  return dctn(x, {x.size()}, type, {}, scaling);
}
std::vector<float> idct(std::span<const float> x, int type, Scaling scaling) {
  return idctn(x, {x.size()}, type, {}, scaling);
}
std::vector<float> dst(std::span<const float> x, int type, Scaling scaling) {
  return dstn(x, {x.size()}, type, {}, scaling);
}
std::vector<float> idst(std::span<const float> x, int type, Scaling scaling) {
  return idstn(x, {x.size()}, type, {}, scaling);
}
std::vector<float> convolve(std::span<const float> x, std::span<const float> taps, ConvMode mode) {
  return convolve_once(x, {x.size()}, taps, {taps.size()}, {.mode = mode});
}

std::vector<double> correlate(std::span<const double> x, std::span<const double> taps, ConvMode mode) {
  return convolve_once(x, {x.size()}, taps, {taps.size()}, {.mode = mode, .correlate = true});
}
std::vector<float> correlate(std::span<const float> x, std::span<const float> taps, ConvMode mode) {
  return convolve_once(x, {x.size()}, taps, {taps.size()}, {.mode = mode, .correlate = true});
}
std::vector<double> convolve(std::span<const double> x, const Shape& shape, std::span<const double> taps,
                             const Shape& tap_shape, ConvMode mode) {
  return convolve_once(x, shape, taps, tap_shape, {.mode = mode});
}
std::vector<float> convolve(std::span<const float> x, const Shape& shape, std::span<const float> taps,
                            const Shape& tap_shape, ConvMode mode) {
  return convolve_once(x, shape, taps, tap_shape, {.mode = mode});
}
std::vector<double> correlate(std::span<const double> x, const Shape& shape, std::span<const double> taps,
                              const Shape& tap_shape, ConvMode mode) {
  return convolve_once(x, shape, taps, tap_shape, {.mode = mode, .correlate = true});
}
std::vector<float> correlate(std::span<const float> x, const Shape& shape, std::span<const float> taps,
                             const Shape& tap_shape, ConvMode mode) {
  return convolve_once(x, shape, taps, tap_shape, {.mode = mode, .correlate = true});
}

}  // namespace twiddle
