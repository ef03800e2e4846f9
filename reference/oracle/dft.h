// The oracle's DFT of any length, in long double.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace twiddle::reference {

/// A complex long double whose product, unlike std::complex's, is never a library call.
struct Wide {
  long double re = 0;
  long double im = 0;

  friend Wide operator+(Wide a, Wide b) { return {a.re + b.re, a.im + b.im}; }
  friend Wide operator-(Wide a, Wide b) { return {a.re - b.re, a.im - b.im}; }
  friend Wide operator*(Wide a, long double b) { return {a.re * b, a.im * b}; }
  friend Wide operator*(Wide a, Wide b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
  friend Wide conj(Wide a) { return {a.re, -a.im}; }
};

/// exp(-2 pi i k / order) for k < order, as a product from two tables of about sqrt(order) entries.
class UnitCircle {
 public:
  explicit UnitCircle(std::uint64_t order);

  Wide operator[](std::uint64_t k) const { return strides_[k >> shift_] * steps_[k & (steps_.size() - 1)]; }

 private:
  unsigned shift_;
  std::vector<Wide> steps_;
  std::vector<Wide> strides_;
};

/// The forward, unscaled DFT: Stockham passes where every prime factor is small, else a chirp convolution.
class WideDft {
 public:
  explicit WideDft(std::size_t n);

  /// Pads `values` with zeros to n and replaces them by their transform.
  void forward(std::vector<Wide>& values);

  /// The same with the positive sign, and also unscaled.
  void backward(std::vector<Wide>& values);

  /// The least length from `at_least` up that is quick to transform.
  static std::size_t quick_length(std::size_t at_least);

 private:
  Wide root(std::size_t k) const { return roots_.empty() ? circle_[k] : roots_[k]; }
  void stockham(std::vector<Wide>& values);
  void chirp_convolve(std::vector<Wide>& values);

  std::size_t n_;
  UnitCircle circle_;
  std::vector<Wide> roots_;  ///< The whole circle, for a short transform: those are run many times.
  std::vector<std::size_t> radices_;
  std::vector<Wide> factors_;  ///< Room for the roots and twiddles of one butterfly.
  std::vector<Wide> spare_;

  std::unique_ptr<WideDft> padded_;  ///< Null unless n has a large prime factor.
  std::vector<Wide> chirp_;
  std::vector<Wide> chirp_spectrum_;
};

}  // namespace twiddle::reference
