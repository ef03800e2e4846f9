// A complex transform of n = R0 R1 ... Rp, by decimation in time, vectorised along the signal.
//
// The first pass reads the input as R0 rows, transforms its columns and transposes each into a block of
// points at its digit-reversed place. The other passes work in place, and the last of them interleaves. So no
// pass only copies or reorders, and where W divides R0 all the work happens in the output array. Otherwise
// blocks are padded to whole points and live in the scratch.
#include <cstring>

#include "kernels/core/textbook.h"
#include "kernels/simd/plans.h"
#include "kernels/simd/threads.h"

namespace twiddle::simd {
namespace {

template <class T>
class MixedRadix final : public PrefetchingPlan<T> {
 public:
  MixedRadix(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft)
      : codelets_(codelets),
        recipe_(recipe),
        reversal_(digit_reversal(recipe.radices, dft.inverse())),
        passes_(codelets, {.values = recipe.first}, recipe.radices, dft.inverse(), dft.scale),
        rows_(Rows::of(recipe.first, 2 * reversal_.size(), dft.inverse())),
        first_pass_(codelets.first_pass[recipe.first]),
        padded_(recipe.first % codelets.lanes != 0),
        fetches_head_(cost::fetches_head(codelets.isa, 2 * dft.n * sizeof(T))) {
    const std::size_t bytes = 2 * dft.n * sizeof(T);
    if (bytes >= cost::least_fetched_bytes && bytes <= cost::most_fetched_bytes) fetched_ = 2 * dft.n;
    const std::size_t blocks = reversal_.size() / passes_.last().radix;
    const std::size_t shares = std::min(useful_threads(dft.threads, reversal_.size() * recipe.first), blocks);
    for (std::size_t i = 0; i < shares; ++i)
      shares_.push_back(share_of(blocks * i / shares, blocks * (i + 1) / shares, blocks));
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    const bool aligned =
        (reinterpret_cast<std::uintptr_t>(arrays.out) & (codelets_.lanes * sizeof(T) - 1)) == 0;
    T* points = padded_ || !aligned || arrays.in == arrays.out ? next_line(arrays.scratch) : arrays.out;
    if (shares_.size() > 1) return execute_in_parallel(arrays.in, points, arrays.out);
    if (fetched_ != 0 && ahead == nullptr && points == arrays.out) fetch(points, fetched_);
    if (fetches_head_ && ahead == nullptr) fetch_head(arrays.in);
    first_pass_(arrays.in, rows_, reversal_.data(), 0, reversal_.size(), points, ahead);
    passes_.combine(passes_.size() - 1, points, passes_.last().radix, ahead);
    finish(shares_.front(), points, arrays.out, ahead);
  }

  std::size_t scratch_length() const override { return passes_.last().scalars + line_length<T>; }

  std::string describe() const override {
    return plan_node(name(codelets_.isa), reversal_.size() * recipe_.first,
                     describe_radices(recipe_.first, recipe_.radices));
  }

 private:
  /// Butterflies of the last pass.
  struct Butterflies {
    std::size_t first;
    std::size_t to;  // Where the first one's output belongs.
    Sweep sweep;
  };

  /// One thread's part of the last pass. Each block's padding spills onto the next block, which then
  /// overwrites it. The last padded block has no next, so it is finished in place and copied.
  struct Share {
    Butterflies direct;
    Butterflies copied;
  };

  /// Blocks [begin, end) of each row.
  Share share_of(std::size_t begin, std::size_t end, std::size_t row_blocks) const {
    const std::size_t point = 2 * codelets_.lanes;
    const std::size_t points = divide_up(recipe_.first, codelets_.lanes);
    const std::size_t step = passes_.twiddle_step(passes_.last());
    const std::size_t direct = end - begin - (padded_ ? 1 : 0);
    const Loop within{points, point, point, step};
    const Loop across{direct, points * point, 2 * recipe_.first, points * step};
    Sweep sweep{across, within, row_blocks * across.from, row_blocks * across.to};
    if (points == 1) std::swap(sweep.outer, sweep.inner);
    if (!padded_) sweep = {{}, {direct * points, point, point, step}, sweep.from_row, sweep.to_row};
    return {{begin * points, begin * across.to, sweep},
            {(end - 1) * points, (end - 1) * across.to, {{}, within, sweep.from_row, sweep.from_row}}};
  }

  void finish(const Share& share, T* points, T* out, Lookahead* ahead) const {
    const auto& [direct, copied] = share;
    const std::size_t point = 2 * codelets_.lanes;
    if (direct.first != copied.first || !padded_) {
      passes_.finish(points + direct.first * point, direct.first, direct.sweep, out + direct.to, ahead);
    }
    if (!padded_) return;
    T* block = points + copied.first * point;
    passes_.finish(block, copied.first, copied.sweep, block);
    for (std::size_t row = 0; row < passes_.last().radix; ++row) {
      std::memcpy(out + copied.to + row * direct.sweep.to_row, block + row * direct.sweep.from_row,
                  2 * recipe_.first * sizeof(T));
    }
  }

  /// The middle passes are shared out by the rows of the last, so they occupy no more threads than its radix.
  void execute_in_parallel(const T* in, T* points, T* out) const {
    const std::size_t threads = shares_.size();
    share_out(threads, reversal_.size(), [&](std::size_t, std::size_t begin, std::size_t end) {
      first_pass_(in, rows_, reversal_.data(), begin, end, points, nullptr);
    });
    share_out(threads, passes_.last().radix, [&](std::size_t, std::size_t begin, std::size_t end) {
      passes_.combine(passes_.size() - 1, points + begin * passes_.last().length * 2 * codelets_.lanes,
                      end - begin);
    });
    run_tasks<T>(threads, [&](std::size_t thread) { finish(shares_[thread], points, out, nullptr); });
  }

  const Codelets<T>& codelets_;
  Recipe recipe_;
  std::vector<std::uint32_t> reversal_;
  Passes<T> passes_;
  Rows rows_;
  typename Codelets<T>::FirstPass* first_pass_;
  bool padded_;
  bool fetches_head_;
  std::size_t fetched_ = 0;  // Scalars of the output.
  std::vector<Share> shares_;
};

}  // namespace

template <class T>
PlanPtr<T> mixed_radix(const Codelets<T>& codelets, const Recipe& recipe, const Transform1d& dft) {
  if (PlanPtr<T> tiled = long_fft(codelets, recipe, dft)) return tiled;
  return std::make_unique<MixedRadix<T>>(codelets, recipe, dft);
}

template PlanPtr<float> mixed_radix(const Codelets<float>&, const Recipe&, const Transform1d&);
template PlanPtr<double> mixed_radix(const Codelets<double>&, const Recipe&, const Transform1d&);

}  // namespace twiddle::simd
