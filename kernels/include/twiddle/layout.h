// Shapes, and where the values of a transform lie in memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <stdexcept>
#include <string>

namespace twiddle {

inline constexpr std::size_t max_rank = 8;

/// A list with an entry for each of a few dimensions. It never allocates, and throws std::invalid_argument
/// rather than grow past its capacity.
template <class T, std::size_t Capacity>
class PerDimension {
 public:
  using value_type = T;
  using iterator = T*;
  using const_iterator = const T*;

  constexpr PerDimension() = default;
  constexpr PerDimension(std::initializer_list<T> entries) : PerDimension(entries.begin(), entries.end()) {}
  template <std::input_iterator Iterator>
  constexpr PerDimension(Iterator first, Iterator last) {
    for (; first != last; ++first) push_back(static_cast<T>(*first));
  }

  constexpr void push_back(const T& entry) {
    if (size_ == Capacity) {
      throw std::invalid_argument("a shape has at most " + std::to_string(max_rank) + " dimensions");
    }
    entries_[size_++] = entry;
  }
  constexpr void pop_back() { --size_; }

  constexpr std::size_t size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr T* begin() { return entries_.data(); }
  constexpr T* end() { return begin() + size_; }
  constexpr const T* begin() const { return entries_.data(); }
  constexpr const T* end() const { return begin() + size_; }
  constexpr T& operator[](std::size_t i) { return entries_[i]; }
  constexpr const T& operator[](std::size_t i) const { return entries_[i]; }
  constexpr T& back() { return entries_[size_ - 1]; }
  constexpr const T& back() const { return entries_[size_ - 1]; }

  constexpr bool operator==(const PerDimension& other) const {
    return std::equal(begin(), end(), other.begin(), other.end());
  }

 private:
  std::array<T, Capacity> entries_{};
  std::size_t size_ = 0;
};

/// Lengths, outermost first.
using Shape = PerDimension<std::size_t, max_rank>;
/// Positions in a shape, from 0.
using Axes = PerDimension<std::size_t, max_rank>;
/// From one value to the next along each dimension, in values: real or complex, as the array is. A batch's
/// stride comes before those of the shape.
using Strides = PerDimension<std::ptrdiff_t, max_rank + 1>;

struct Dimension {
  std::size_t n = 1;
  std::ptrdiff_t in_stride = 0;
  std::ptrdiff_t out_stride = 0;
  bool transformed = false;
  /// The values stored along it: n, but n/2 + 1 in the spectrum of a real transform's last axis, and 2n in
  /// the samples of an MDCT.
  std::size_t in_length = n;
  std::size_t out_length = n;

  bool operator==(const Dimension&) const = default;
};

/// Outermost first. A batch is one more dimension that is not transformed.
using Layout = PerDimension<Dimension, max_rank + 1>;

/// The scalars that an array spans, counted from its value of index 0.
struct Extent {
  std::ptrdiff_t begin = 0;  ///< Below 0 if a stride is negative.
  std::ptrdiff_t end = 0;

  std::size_t size() const { return static_cast<std::size_t>(end - begin); }
};

}  // namespace twiddle
