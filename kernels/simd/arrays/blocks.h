// Packed batches of small blocks of two dimensions.
#pragma once

#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {

struct BlockBatch {
  Transform1d along_rows;  ///< With the whole scale.
  std::size_t rows = 0;
  std::size_t count = 0;
  bool cached = true;
};

inline std::string describe_blocks(Isa isa, const BlockBatch& batch, const std::string& method) {
  return plan_node(
      "blocks", batch.count,
      std::string(name(isa)) + ", " + to_string(Shape{batch.rows, batch.along_rows.n}) + " " + method);
}

// Each returns null for a batch that it does not suit. In place, input and output must be of one size.

/// A square DCT-II or DCT-III that stays in registers.
template <class T>
PlanPtr<T> cosine_blocks(const Targets<T>& targets, const BlockBatch& batch);

/// Any DCT or DST, as a product with a matrix on each side.
template <class T>
PlanPtr<T> matrix_blocks(const Targets<T>& targets, const BlockBatch& batch);

/// A complex DFT, or a real one of even width, with one block in each lane.
template <class T>
PlanPtr<T> lane_blocks(const Targets<T>& targets, const BlockBatch& batch);

}  // namespace twiddle::simd
