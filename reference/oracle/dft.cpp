#include "reference/oracle/dft.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace twiddle::reference {
namespace {

/// Past this, a pass of r products a point costs more than the chirp convolution does.
constexpr std::size_t largest_radix = 47;

constexpr std::size_t most_tabled_roots = 8192;

/// Folds the angle into the first octant in integers, where sine and cosine are good to the last bit.
Wide point_on_circle(std::uint64_t k, std::uint64_t order) {
  std::uint64_t eighths = 8 * k;
  const bool lower_half = eighths > 4 * order;
  if (lower_half) eighths = 8 * order - eighths;
  const bool left_half = eighths > 2 * order;
  if (left_half) eighths = 4 * order - eighths;
  const bool steep = eighths > order;
  if (steep) eighths = 2 * order - eighths;

  const long double angle = std::numbers::pi_v<long double> / 4 * eighths / order;
  const long double x = steep ? std::sin(angle) : std::cos(angle);
  const long double y = steep ? std::cos(angle) : std::sin(angle);
  return {left_half ? -x : x, lower_half ? y : -y};
}

/// One column of a Stockham pass: `count` butterflies that share their twiddles.
struct Butterflies {
  const Wide* from;  ///< Input j of butterfly q is from[q + j * gap].
  std::size_t gap;
  Wide* to;  ///< Output k of butterfly q is to[q + k * count].
  std::size_t count;
  const Wide* twiddles;
};

void four_point_butterflies(const Butterflies& b) {
  for (std::size_t q = 0; q < b.count; ++q) {
    const Wide* x = b.from + q;
    const Wide even_sum = x[0] + x[2 * b.gap];
    const Wide odd_sum = x[b.gap] + x[3 * b.gap];
    b.to[q] = even_sum + odd_sum;
    b.to[q + 2 * b.count] = (even_sum - odd_sum) * b.twiddles[2];
    const Wide even_difference = x[0] - x[2 * b.gap];
    const Wide turned{x[b.gap].im - x[3 * b.gap].im, x[3 * b.gap].re - x[b.gap].re};
    b.to[q + b.count] = (even_difference + turned) * b.twiddles[1];
    b.to[q + 3 * b.count] = (even_difference - turned) * b.twiddles[3];
  }
}

void two_point_butterflies(const Butterflies& b) {
  for (std::size_t q = 0; q < b.count; ++q) {
    b.to[q] = b.from[q] + b.from[q + b.gap];
    b.to[q + b.count] = (b.from[q] - b.from[q + b.gap]) * b.twiddles[1];
  }
}

void any_butterflies(const Butterflies& b, std::size_t radix, const Wide* roots) {
  for (std::size_t q = 0; q < b.count; ++q) {
    for (std::size_t k = 0; k < radix; ++k) {
      Wide sum = b.from[q];
      for (std::size_t j = 1, power = k; j < radix; ++j, power += k) {
        if (power >= radix) power -= radix;
        sum = sum + b.from[q + j * b.gap] * roots[power];
      }
      b.to[q + k * b.count] = sum * b.twiddles[k];
    }
  }
}

}  // namespace

UnitCircle::UnitCircle(std::uint64_t order) : shift_(static_cast<unsigned>(std::bit_width(order)) / 2) {
  const std::uint64_t stride = std::uint64_t{1} << shift_;
  for (std::uint64_t k = 0; k < stride; ++k) steps_.push_back(point_on_circle(k % order, order));
  for (std::uint64_t k = 0; k < order; k += stride) strides_.push_back(point_on_circle(k, order));
}

WideDft::WideDft(std::size_t n) : n_(n), circle_(n), factors_(2 * largest_radix) {
  std::size_t rest = n;
  for (; rest % 4 == 0; rest /= 4) radices_.push_back(4);
  for (std::size_t radix = 2; radix <= largest_radix; ++radix) {
    for (; rest % radix == 0; rest /= radix) radices_.push_back(radix);
  }
  if (rest == 1) {
    for (std::size_t k = 0; n <= most_tabled_roots && k < n; ++k) roots_.push_back(circle_[k]);
    return;
  }

  const std::size_t length = quick_length(2 * n - 1);
  padded_ = std::make_unique<WideDft>(length);
  const UnitCircle half_steps(2 * n);
  chirp_.resize(n);
  chirp_spectrum_.resize(length);
  for (std::uint64_t k = 0; k < n; ++k) {
    chirp_[k] = half_steps[k * k % (2 * n)];
    chirp_spectrum_[k] = chirp_spectrum_[(length - k) % length] = conj(chirp_[k]) * (1.0L / length);
  }
  padded_->forward(chirp_spectrum_);
}

std::size_t WideDft::quick_length(std::size_t at_least) {
  std::size_t best = std::bit_ceil(at_least);
  for (const std::size_t odd : {3, 5}) best = std::min(best, odd * std::bit_ceil((at_least + odd - 1) / odd));
  return best;
}

void WideDft::forward(std::vector<Wide>& values) {
  values.resize(n_);
  if (padded_) {
    chirp_convolve(values);
  } else {
    stockham(values);
  }
}

void WideDft::backward(std::vector<Wide>& values) {
  forward(values);
  std::reverse(values.begin() + 1, values.end());
}

void WideDft::stockham(std::vector<Wide>& values) {
  spare_.resize(n_);
  Wide* const roots = factors_.data();
  Wide* const twiddles = roots + largest_radix;
  std::size_t done = 1;
  for (const std::size_t radix : radices_) {
    const std::size_t gap = n_ / radix;
    for (std::size_t k = 0; k < radix; ++k) roots[k] = root(k * gap);
    for (std::size_t start = 0; start < gap; start += done) {
      for (std::size_t k = 0; k < radix; ++k) twiddles[k] = root(k * start);
      const Butterflies column{&values[start], gap, &spare_[radix * start], done, twiddles};
      if (radix == 4) {
        four_point_butterflies(column);
      } else if (radix == 2) {
        two_point_butterflies(column);
      } else {
        any_butterflies(column, radix, roots);
      }
    }
    values.swap(spare_);
    done *= radix;
  }
}

void WideDft::chirp_convolve(std::vector<Wide>& values) {
  for (std::size_t k = 0; k < n_; ++k) values[k] = values[k] * chirp_[k];
  padded_->forward(values);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = values[k] * chirp_spectrum_[k];
  padded_->backward(values);
  values.resize(n_);
  for (std::size_t k = 0; k < n_; ++k) values[k] = values[k] * chirp_[k];
}

}  // namespace twiddle::reference
