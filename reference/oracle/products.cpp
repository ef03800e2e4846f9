#include "reference/oracle/products.h"

#include <algorithm>

#include "reference/oracle/dft.h"

namespace twiddle::reference {
namespace {

/// Up to this many products an output, plain sums are quicker than transforms.
constexpr std::size_t longest_plain_sum = 48;

std::vector<Wide> widened(std::span<const long double> scalars, bool complex) {
  std::vector<Wide> values(complex ? scalars.size() / 2 : scalars.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = complex ? Wide{scalars[2 * k], scalars[2 * k + 1]} : Wide{scalars[k], 0};
  }
  return values;
}

std::vector<long double> flattened(const std::vector<Wide>& values, bool complex) {
  std::vector<long double> scalars;
  scalars.reserve(complex ? 2 * values.size() : values.size());
  for (const Wide& value : values) {
    scalars.push_back(value.re);
    if (complex) scalars.push_back(value.im);
  }
  return scalars;
}

/// `count` values of the full convolution, from index `first` on.
std::vector<Wide> convolution_part(std::vector<Wide> longer, std::vector<Wide> shorter, std::size_t first,
                                   std::size_t count) {
  if (longer.size() < shorter.size()) longer.swap(shorter);
  std::vector<Wide> part(count);
  if (std::min(shorter.size(), count) <= longest_plain_sum) {
    for (std::size_t i = first; i < first + count; ++i) {
      Wide sum;
      const std::size_t end = std::min(shorter.size(), i + 1);
      for (std::size_t k = i < longer.size() ? 0 : i + 1 - longer.size(); k < end; ++k) {
        sum = sum + shorter[k] * longer[i - k];
      }
      part[i - first] = sum;
    }
    return part;
  }

  // Adding up blocks a few times the shorter length keeps the transforms in cache.
  const std::size_t overlap = shorter.size() - 1;
  const std::size_t length = WideDft::quick_length(std::min(longer.size(), 7 * overlap) + overlap);
  WideDft dft(length);
  dft.forward(shorter);
  const long double scale = 1.0L / length;
  std::vector<Wide> block;
  for (std::size_t start = 0; start < longer.size(); start += length - overlap) {
    block.assign(longer.data() + start, longer.data() + std::min(longer.size(), start + length - overlap));
    dft.forward(block);
    for (std::size_t k = 0; k < length; ++k) block[k] = block[k] * shorter[k];
    dft.backward(block);
    for (std::size_t i = std::max(first, start); i < std::min(first + count, start + length); ++i) {
      part[i - first] = part[i - first] + block[i - start] * scale;
    }
  }
  return part;
}

/// The samples that n outputs read, when output i reads up to sample i + lead of their endless extension.
std::vector<Wide> extended(const std::vector<Wide>& samples, std::size_t taps, std::size_t lead,
                           bool mirrored) {
  const std::size_t n = samples.size();
  const std::size_t period = mirrored ? 2 * n : n;
  const std::size_t first = period - (taps - 1 - lead) % period;
  std::vector<Wide> extension(n + taps - 1);
  for (std::size_t k = 0; k < extension.size(); ++k) {
    const std::size_t phase = (first + k) % period;
    extension[k] = samples[phase < n ? phase : period - 1 - phase];
  }
  return extension;
}

}  // namespace

std::vector<long double> exact_conv(const Problem& problem, std::span<const long double> samples,
                                    std::span<const long double> taps) {
  std::vector<Wide> signal = widened(samples, problem.complex);
  std::size_t first = problem.taps - 1;
  switch (problem.mode) {
    case ConvMode::full:
      first = 0;
      break;
    case ConvMode::same:
      first = (problem.taps - 1) / 2;
      break;
    case ConvMode::valid:
      first = std::min(problem.n, problem.taps) - 1;
      break;
    case ConvMode::circular:
      signal = extended(signal, problem.taps, problem.centred ? problem.taps / 2 : 0, false);
      break;
    case ConvMode::reflect:
      signal = extended(signal, problem.taps, problem.taps / 2, true);
      break;
  }
  const std::size_t count = output_length(problem) / (problem.complex ? 2 : 1);
  return flattened(convolution_part(std::move(signal), widened(taps, problem.complex), first, count),
                   problem.complex);
}

std::vector<long double> exact_toeplitz(std::span<const long double> lags, std::span<const long double> x) {
  const std::size_t rows = lags.size() + 1 - x.size();
  return flattened(convolution_part(widened(lags, false), widened(x, false), x.size() - 1, rows), false);
}

}  // namespace twiddle::reference
