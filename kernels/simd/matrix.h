// Short real transforms by their definition, as products with a matrix.
//
// Each sample is broadcast from memory against a row of the matrix. That takes no shuffle, so at a few
// vectors' length it beats any factoring, at every size and for every kind.
#pragma once

#include "kernels/simd/arrays/loops.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {

/// For each of `count` signals. Impossible for a complex transform, and where the sums would be too long.
template <class T>
double matrix_cycles(const Targets<T>& targets, const Transform1d& transform, std::size_t count);

/// Signals whose samples are adjacent.
template <class T>
PlanPtr<T> matrix_rows(const Targets<T>& targets, const Transform1d& transform, const ArrayLoop& signals);

/// The narrowest target that needs no more vectors for a row than the widest.
template <class T>
const Codelets<T>& snuggest(const Targets<T>& targets, std::size_t columns) {
  const Codelets<T>* best = targets.front();
  for (const Codelets<T>* codelets : targets) {
    if (codelets->lanes >= columns && (codelets->lanes == columns || codelets->isa != Isa::sse4))
      best = codelets;
  }
  return *best;
}

/// The weight of input scalar j in output scalar k, at [j * pitch + k].
template <class T>
Table<T> transform_matrix(const Transform1d& transform, std::size_t pitch);

}  // namespace twiddle::simd
