// The pass that reads a transform's input and transposes it. It has no twiddles.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/first_passes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/steps-inl.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

template <class T, std::size_t Radix>
void first_pass(const T* in, Rows rows, const std::uint32_t* reversal, std::size_t begin, std::size_t end,
                T* blocks, Lookahead* ahead) {
  using V = Vector<T>;
  constexpr std::size_t step = lanes<V> / 2;
  const std::size_t last = end - step;
  for (std::size_t next = begin; next < end; next += step) {
    const std::size_t column = next < last ? next : last;  // The last step may overlap the one before.
    look_ahead<V, Radix>(ahead);
    transposed_columns<V, Radix>(in + 2 * column, rows, [&](std::size_t c) TWIDDLE_INLINED {
      return blocks + reversal[column + c] * block_length<V>(Radix);
    });
  }
}

template <class T>
void add_first_passes(Codelets<T>& table) {
  table.lanes = lanes<Vector<T>>;
  repeat<max_radix + 1>([&](auto radix) TWIDDLE_INLINED {
    // SSE4 is too rare to repay the time that the larger ones take to compile.
    if constexpr (2 * radix > lanes<Vector<T>> && (HWY_TARGET != HWY_SSE4 || radix <= 8))
      table.first_pass[radix] = first_pass<T, radix>;
  });
  if constexpr (HWY_TARGET == HWY_AVX3) {
    table.first_pass[25] = first_pass<T, 25>;
    table.first_pass[27] = first_pass<T, 27>;
  }
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_CODELETS(add_first_passes)
}  // namespace twiddle::simd
#endif
