#include "kernels/simd/passes.h"

#include "kernels/core/roots.h"
#include "kernels/simd/costs.h"

namespace twiddle::simd {

template <class T>
std::vector<T> odd_roots(std::size_t radix) {
  const Roots roots(radix);
  std::vector<T> table;
  for (std::size_t k = 1; k <= radix / 2 + 1; ++k) {
    for (std::size_t j = 1; j <= radix / 2; ++j) {
      const Complex<T> root = roots.at<T>(j * k);
      table.insert(table.end(), {root.re, -root.im});
    }
  }
  return table;
}

std::vector<std::uint32_t> digit_reversal(const Radices& radices, bool inverse) {
  std::vector<std::uint32_t> reversal = {0};
  for (const std::size_t radix : radices) {
    std::vector<std::uint32_t> joined(reversal.size() * radix);
    for (std::size_t j = 0; j < reversal.size(); ++j) {
      for (std::size_t r = 0; r < radix; ++r) {
        joined[j * radix + r] =
            static_cast<std::uint32_t>(slot(r, radix, inverse) * reversal.size() + reversal[j]);
      }
    }
    reversal = std::move(joined);
  }
  return reversal;
}

std::string describe_radices(std::size_t first, const Radices& radices) {
  std::string text = std::to_string(first);
  for (const std::size_t radix : radices) text += " x " + std::to_string(radix);
  return text;
}

template <class T>
Table<T> pass_twiddles(std::size_t lanes, Blocks blocks, std::size_t values, std::size_t radix, bool inverse,
                       long double scale) {
  const std::size_t points = divide_up(blocks.values, lanes);
  const Roots roots(values * radix);
  Table<T> table;
  PointWriter<T> writer(table, values / blocks.values * points * (radix - 1), lanes, blocks.order);
  for (std::size_t block = 0; block < values; block += blocks.values) {
    for (std::size_t point = 0; point < points; ++point) {
      for (std::size_t r = 1; r < radix; ++r) {
        const auto twiddle = [&](std::size_t k) {
          const Complex<T> root = rounded<T>(roots.exact(k * slot(r, radix, inverse)) * scale);
          return inverse ? conj(root) : root;
        };
        writer.write(block + point * lanes, twiddle);
      }
    }
  }
  return table;
}

template <class T>
Table<T> packed_twiddles(std::size_t lanes, std::size_t radix, std::size_t columns, bool inverse,
                         long double scale) {
  const std::size_t side = lanes / 2;
  const Roots roots(radix * columns);
  Table<T> table;
  PointWriter<T> writer(table, divide_up(columns, side) * (radix - 1), lanes, LaneOrder::natural);
  for (std::size_t next = 0; next < columns; next += side) {
    const std::size_t column = std::min(next, columns - side);
    for (std::size_t k = 1; k < radix; ++k) {
      writer.write(0, [&](std::size_t lane) {
        const Complex<T> root = rounded<T>(roots.exact(k * (column + lane / 2)) * scale);
        return (lane % 2 == 0) == inverse ? root : conj(root);
      });
    }
  }
  return table;
}

template <class T>
Passes<T>::Passes(const Codelets<T>& codelets, Blocks blocks, const Radices& radices, bool inverse,
                  long double scale)
    : codelets_(codelets), scale_(static_cast<T>(scale)) {
  std::size_t values = blocks.values;
  std::size_t length = divide_up(blocks.values, codelets.lanes);
  for (const std::size_t radix : radices) {
    const std::size_t scalars = radix * length * 2 * codelets.lanes;
    passes_.push_back({.radix = radix,
                       .length = length,
                       .scalars = scalars,
                       .in_cache = std::max<std::size_t>(cost::first_level_bytes / (scalars * sizeof(T)), 1),
                       .twiddles = pass_twiddles<T>(codelets.lanes, blocks, values, radix, inverse,
                                                    passes_.size() + 1 == radices.size() ? scale : 1),
                       .roots = radix > max_radix || codelets.combine[radix] == nullptr ? odd_roots<T>(radix)
                                                                                        : std::vector<T>()});
    values *= radix;
    length *= radix;
  }
}

template Table<float> pass_twiddles(std::size_t, Blocks, std::size_t, std::size_t, bool, long double);
template Table<double> pass_twiddles(std::size_t, Blocks, std::size_t, std::size_t, bool, long double);
template Table<float> packed_twiddles(std::size_t, std::size_t, std::size_t, bool, long double);
template Table<double> packed_twiddles(std::size_t, std::size_t, std::size_t, bool, long double);
template std::vector<float> odd_roots(std::size_t);
template std::vector<double> odd_roots(std::size_t);
template class Passes<float>;
template class Passes<double>;

}  // namespace twiddle::simd
