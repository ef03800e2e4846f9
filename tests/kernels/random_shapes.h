// Random transforms for property tests.
#pragma once

#include <array>
#include <cstddef>
#include <random>

#include "twiddle/problem.h"

namespace twiddle::test {

/// Any kind, scaling and placement, of rank 1 to 5 and any axes, with lengths of 1 and primes among them.
inline Problem random_transform(std::mt19937& random, std::size_t most_points) {
  constexpr std::array<std::size_t, 16> lengths = {1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 11, 12, 16, 17, 32, 37};
  while (true) {
    // The Fourier kinds are few beside the cosines and sines, so they get a draw of their own.
    const Kind kind = all_kinds()[random() % (random() % 2 == 0 ? 4 : all_kinds().size())];
    if (!is_transform(kind)) continue;
    Problem p = {.kind = kind,
                 .scaling = static_cast<Scaling>(random() % 3),
                 .in_place = random() % 3 == 0,
                 .batch = random() % 4 == 0 ? 3U : 1U};
    const std::size_t rank = traits_of(kind).group == KindGroup::lapped ? 1 : 1 + random() % 5;
    const bool all_axes = random() % 3 == 0;
    Shape shape;
    for (std::size_t axis = 0; axis < rank; ++axis) {
      shape.push_back(lengths[random() % lengths.size()] + (computed_as(kind) == Kind::dct1 ? 1 : 0));
      if (!all_axes && random() % 2 == 0) p.axes.push_back(axis);
    }
    p = with_shape(p, shape);
    if (transform_points(p) * transform_count(p) <= most_points) return p;
  }
}

}  // namespace twiddle::test
