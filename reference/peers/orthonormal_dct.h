// IPP and OpenCV have the orthonormal DCT-II and DCT-III only. The other scalings weight the coefficients,
// after a DCT-II or before a DCT-III: all by one factor, and the first along each axis by another.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "reference/aligned.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {

inline bool computes_dct2(const twiddle_problem& p) { return is(p.kind, "dct2"); }

template <class T>
class DctWeights {
 public:
  explicit DctWeights(const twiddle_problem& p)
      : rows_(p.rows), n_(p.n), first_(std::numbers::sqrt2_v<T> / (computes_dct2(p) ? 1 : 2)) {
    const double gain = std::sqrt(static_cast<double>(2 * p.n * std::max<std::size_t>(2 * p.rows, 1)));
    all_ = static_cast<T>(is(p.scaling, "divided") ? 1 / gain : gain);
  }

  T common_factor() const { return all_; }

  /// Completes the weighting of coefficients that have the common factor.
  void weight_edges(T* values) const {
    if (rows_ == 0) {
      values[0] *= first_;
      return;
    }
    for (std::size_t k = 0; k < n_; ++k) values[k] *= first_;
    for (std::size_t row = 0; row < rows_; ++row) values[row * n_] *= first_;
  }

 private:
  std::size_t rows_;
  std::size_t n_;
  T first_;
  T all_;
};

/// `dct(in, out)` and `weight(in, out)` each take one signal, and may be given one array twice.
template <class T, class Dct, class Weight>
PeerPlanPtr weighted_dct_plan(const twiddle_problem& p, const std::string& name, Dct dct, Weight weight) {
  if (is(p.scaling, "ortho")) return looped_plan<T>(p, name + ", " + shape(p), std::move(dct));
  const std::string description = name + " and a scaling pass, " + shape(p);
  if (computes_dct2(p)) {
    return looped_plan<T>(p, description,
                          [dct = std::move(dct), weight = std::move(weight)](const T* in, T* out) {
                            dct(in, out);
                            weight(out, out);
                          });
  }
  return looped_plan<T>(p, description,
                        [dct = std::move(dct), weight = std::move(weight)](const T* in, T* out) {
                          weight(in, out);
                          dct(out, out);
                        });
}

/// The same for a `dct` that needs two arrays.
template <class T, class Dct, class Weight>
PeerPlanPtr weighted_dct_plan_apart(const twiddle_problem& p, const std::string& name, Dct dct,
                                    Weight weight) {
  if (is(p.scaling, "ortho") || computes_dct2(p))
    return weighted_dct_plan<T>(p, name, std::move(dct), std::move(weight));
  return looped_plan<T>(p, name + " and a scaling pass, " + shape(p),
                        [dct = std::move(dct), weight = std::move(weight),
                         weighted = reference::aligned_array<T>(signal_steps(p).in)](const T* in, T* out) {
                          weight(in, weighted.get());
                          dct(weighted.get(), out);
                        });
}

}  // namespace twiddle::peers
