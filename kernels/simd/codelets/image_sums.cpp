// Sums of products for the direct convolution of images.
#include "kernels/simd/codelets/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd/codelets/image_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd/codelets/complex-inl.h"
#include "kernels/simd/image/image_codelets.h"

#if TWIDDLE_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace twiddle::simd::HWY_NAMESPACE {

inline constexpr std::size_t sum_rows = vector_registers == 32 ? 4 : 3;
inline constexpr std::size_t sum_vectors = vector_registers == 32 ? 4 : 3;

/// sum_rows by Count vectors of outputs. A vector of samples is loaded once for all the rows that it reaches,
/// which matters because most such loads straddle two cache lines.
template <class V, std::size_t Count>
struct OutputBlock {
  using T = Scalar<V>;
  V sums[sum_rows * Count];

  HWY_INLINE OutputBlock() {
    repeat<sum_rows * Count>([&](auto i) TWIDDLE_INLINED { sums[i] = splat<V>(0); });
  }

  /// Adds one row of samples to the rows First to Last. `taps` is the last of those for row 0.
  template <std::size_t First, std::size_t Last>
  HWY_INLINE void add_row(const T* in, const T* taps, std::ptrdiff_t tap_pitch, std::ptrdiff_t scalars,
                          std::ptrdiff_t step) {
    const T* const end = in + scalars;
    do {
      V samples[Count];
      repeat<Count>([&](auto c) TWIDDLE_INLINED { samples[c] = in_register(load<V>(in + c * lanes<V>)); });
      repeat<Last + 1 - First>([&](auto r) TWIDDLE_INLINED {
        constexpr std::ptrdiff_t row = First + r;
        const V tap = broadcast<V>(taps[row * tap_pitch]);
        repeat<Count>([&](auto c) TWIDDLE_INLINED {
          sums[row * Count + c] = hn::MulAdd(tap, samples[c], sums[row * Count + c]);
        });
      });
      in += step;
      taps -= step;
    } while (in != end);
  }

  /// The same for rows that are known only at run time.
  template <std::size_t First = 0, std::size_t Last = sum_rows - 1, class... Arguments>
  HWY_INLINE void add_row_to(std::size_t first, std::size_t last, Arguments... arguments) {
    if constexpr (First + 1 < sum_rows && Last + 1 == sum_rows) {
      if (first != First) return add_row_to<First + 1, Last>(first, last, arguments...);
    }
    if constexpr (Last > First) {
      if (last != Last) return add_row_to<First, Last - 1>(first, last, arguments...);
    }
    add_row<First, Last>(arguments...);
  }

  HWY_INLINE void multiply_by_i() {
    repeat<sum_rows * Count>(
        [&](auto i) TWIDDLE_INLINED { sums[i] = Packed<V>::zero().plus_i(Packed<V>{sums[i]}).v; });
  }

  /// Of the last vector, only so many lanes.
  HWY_INLINE void write(T* out, std::ptrdiff_t pitch, std::size_t rows, std::size_t last_lanes) const {
    repeat<sum_rows>([&](auto r) TWIDDLE_INLINED {
      if (r >= rows) return;
      constexpr std::size_t last = r * Count + Count - 1;
      repeat<Count - 1>([&](auto c)
                            TWIDDLE_INLINED { store(sums[last + 1 - Count + c], out + c * lanes<V>); });
      if (HWY_LIKELY(last_lanes == lanes<V>)) {
        store(sums[last], out + (Count - 1) * lanes<V>);
      } else {
        store_first(sums[last], out + (Count - 1) * lanes<V>, last_lanes);
      }
      out += pitch;
    });
  }
};

/// The blocks from scalar `begin` to `end` of the rows from `row` on. Complex outputs are a + i b, where a is
/// the sum with the real parts of the taps and b that with the others.
template <class T, std::size_t Count>
HWY_NOINLINE void sum_blocks(const ImageSums<T>& given, std::ptrdiff_t row, std::ptrdiff_t begin,
                             std::ptrdiff_t end) {
  using V = Vector<T>;
  constexpr std::ptrdiff_t block = Count * lanes<V>;
  constexpr std::ptrdiff_t line = 64 / sizeof(T);
  const ImageSums<T> s = given;
  const std::ptrdiff_t step = s.complex ? 2 : 1;
  const std::ptrdiff_t rows = HWY_MIN(s.rows - row, std::ptrdiff_t{sum_rows});
  const std::ptrdiff_t top = HWY_MAX(s.in.top - row, std::ptrdiff_t{0});
  const std::ptrdiff_t bottom = HWY_MIN(s.in.bottom - row, rows + s.tap_rows - 1);
  for (std::ptrdiff_t at = begin; at < end; at += block) {
    T* const out = s.out + row * s.out_pitch + at;
    OutputBlock<V, Count> outputs;
    for (std::ptrdiff_t part = step - 1;; --part) {
      const T* in = s.in.corner + ((row + top) * s.in.pitch + at);
      const T* taps = s.taps + ((s.tap_rows - 1 - top) * s.tap_pitch + (s.tap_columns - 1) * step + part);
      for (std::ptrdiff_t i = top; i < bottom; ++i, in += s.in.pitch, taps -= s.tap_pitch) {
        const std::ptrdiff_t first = i + 1 - s.tap_rows;
        if (Count == sum_vectors && s.fetches && first >= 0) {
          // The rows that the next blocks down will be the first to touch.
          repeat<(block + line - 1) / line>([&](auto c) TWIDDLE_INLINED {
            __builtin_prefetch(in + std::ptrdiff_t{sum_rows} * s.in.pitch + c * line, 0, 2);
            __builtin_prefetch(out + (first + std::ptrdiff_t{sum_rows}) * s.out_pitch + c * line, 0, 2);
          });
        }
        outputs.add_row_to(HWY_MAX(first, std::ptrdiff_t{0}), HWY_MIN(i, rows - 1), in, taps, s.tap_pitch,
                           s.tap_columns * step, step);
      }
      if (part == 0) break;
      outputs.multiply_by_i();
    }
    outputs.write(out, s.out_pitch, rows, lanes<V> - HWY_MAX(at + block - end, std::ptrdiff_t{0}));
  }
}

template <class T>
void sum_image(const ImageSums<T>& s) {
  constexpr std::ptrdiff_t w = lanes<Vector<T>>;
  const std::ptrdiff_t vectors = (s.scalars + w - 1) / w;
  const std::ptrdiff_t wide_end =
      HWY_MIN(vectors / std::ptrdiff_t{sum_vectors} * std::ptrdiff_t{sum_vectors} * w, s.scalars);
  const std::ptrdiff_t pairs_end =
      HWY_MIN(wide_end + vectors % std::ptrdiff_t{sum_vectors} / 2 * 2 * w, s.scalars);
  for (std::ptrdiff_t row = 0; row < s.rows; row += sum_rows) {
    if (wide_end > 0) sum_blocks<T, sum_vectors>(s, row, 0, wide_end);
    if (pairs_end > wide_end) sum_blocks<T, 2>(s, row, wide_end, pairs_end);
    if (s.scalars > pairs_end) sum_blocks<T, 1>(s, row, pairs_end, s.scalars);
  }
}

template <class T>
void add_image_sums(ImageCodelets<T>& table) {
  table.sum = sum_image<T>;
  table.block_rows = sum_rows;
  table.block_vectors = sum_vectors;
}

}  // namespace twiddle::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace twiddle::simd {
TWIDDLE_EXPORT_IMAGE_CODELETS(add_image_sums)
}  // namespace twiddle::simd
#endif
