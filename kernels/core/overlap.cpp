// Two values coincide if the strides, each times a difference of indices, add up to the distance between
// them. The search takes the longest stride first, and tries only the multiples that the shorter ones can
// make good.
#include "kernels/core/overlap.h"

#include <algorithm>
#include <cstdlib>

namespace twiddle {
namespace {

class StrideSum {
 public:
  /// Adds a term: the stride times any whole number from `least` to `most`.
  void add(std::ptrdiff_t stride, std::ptrdiff_t least, std::ptrdiff_t most) {
    if (stride == 0) return;
    least_ += std::min(stride * least, stride * most);
    const Term term = {std::abs(stride), most - least};
    span_ += term.stride * term.most;
    Term* place =
        std::find_if(terms_.begin(), terms_.end(), [&](const Term& t) { return t.stride <= term.stride; });
    if (place != terms_.end() && place->stride == term.stride) {
      place->most += term.most;
      return;
    }
    terms_.push_back(term);
    std::rotate(place, terms_.end() - 1, terms_.end());
  }

  bool may_equal(std::ptrdiff_t total) const {
    std::size_t trials = 1'000'000;
    return search(0, total - least_, span_, trials);
  }

 private:
  /// The stride times 0 to `most`.
  struct Term {
    std::ptrdiff_t stride = 0;
    std::ptrdiff_t most = 0;
  };

  /// `span` is the largest sum of the terms from `first` on.
  bool search(std::size_t first, std::ptrdiff_t total, std::ptrdiff_t span, std::size_t& trials) const {
    if (total < 0 || total > span) return false;
    if (total == 0) return true;
    const Term& term = terms_[first];
    const std::ptrdiff_t rest = span - term.stride * term.most;
    for (std::ptrdiff_t k = std::min(term.most, total / term.stride);
         k >= 0 && total - k * term.stride <= rest; --k) {
      if (--trials == 0 || search(first + 1, total - k * term.stride, rest, trials)) return true;
    }
    return false;
  }

  PerDimension<Term, 2 * (max_rank + 1) + 1> terms_;  ///< Longest stride first.
  std::ptrdiff_t least_ = 0;
  std::ptrdiff_t span_ = 0;
};

std::ptrdiff_t last_index(std::size_t length) { return static_cast<std::ptrdiff_t>(length) - 1; }

}  // namespace

bool outputs_may_coincide(const Problem& problem) {
  // Each dimension in turn is the last in which the two indices differ.
  StrideSum earlier;
  for (const Dimension& dimension : layout_of(problem)) {
    const std::ptrdiff_t last = last_index(dimension.out_length);
    if (last == 0) continue;
    StrideSum sum = earlier;
    sum.add(dimension.out_stride, 1, last);
    if (sum.may_equal(0)) return true;
    earlier.add(dimension.out_stride, -last, last);
  }
  return false;
}

bool output_may_meet_input(const Problem& problem, std::ptrdiff_t distance) {
  const std::ptrdiff_t in_width = has_complex_input(problem) ? 2 : 1;
  const std::ptrdiff_t out_width = has_complex_output(problem) ? 2 : 1;
  StrideSum sum;
  sum.add(1, 1 - out_width, in_width - 1);
  for (const Dimension& dimension : layout_of(problem)) {
    sum.add(in_width * dimension.in_stride, 0, last_index(dimension.in_length));
    sum.add(-out_width * dimension.out_stride, 0, last_index(dimension.out_length));
  }
  return sum.may_equal(distance);
}

}  // namespace twiddle
