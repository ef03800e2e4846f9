// One block in each lane. Once the blocks are transposed, every lane is full along both axes, whatever their
// lengths.
#include <bit>

#include "kernels/simd/arrays/blocks.h"
#include "kernels/simd/lanes/lane_pipeline.h"

namespace twiddle::simd {
namespace {

template <class T>
class LaneBlocks final : public PrefetchingPlan<T> {
 public:
  /// A row of a block takes `pitch` rows of lanes, which is its length in the spectrum.
  LaneBlocks(const BlockBatch& batch, const LaneMethod<T>& along, const LaneMethod<T>& down)
      : codelets_(*along.codelets),
        batch_(batch),
        in_values_(along.in.length),
        out_values_(along.out.length),
        pitch_(std::max(in_values_, out_values_)),
        block_(batch.rows * pitch_ * codelets_.lanes),
        together_(std::max<std::size_t>(cost::first_level_bytes / 4 / (block_ * sizeof(T)), 1)),
        buffer_(std::max(together_ * batch.rows * along.group_scalars(), pitch_ * down.group_scalars())),
        prefetched_(prefetched_bytes(together_ * block_ * sizeof(T), batch.cached)),
        along_(along, {rows_of(in_values_), rows_of(out_values_), true}, false),
        down_(down, {rows_of(1), rows_of(1), true}, false) {}

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    T* before = next_line(arrays.scratch);
    T* spare = before + together_ * block_;
    T* after = in_values_ == out_values_ ? before : spare;
    const std::array<T*, 2> buffers = {spare + together_ * block_, spare + together_ * block_ + buffer_};
    const std::size_t in_scalars = 2 * batch_.rows * in_values_;
    const std::size_t out_scalars = 2 * batch_.rows * out_values_;
    const Runs runs{batch_.count, together_ * side(), in_scalars, out_scalars};
    in_runs<T>(arrays, runs, prefetched_, ahead,
               [&](const T* in, T* out, std::size_t blocks, Lookahead* next) {
                 const std::size_t groups = divide_up(blocks, side());
                 codelets_.by_lane->to_lanes[1](
                     {in, {}, before, {rows_of(1), rows_of(in_scalars / 2)}, groups, false, false, next},
                     {blocks, in_scalars, offset_of(in_scalars, 1)});
                 const auto columns = [&](T* rows) {
                   for (std::size_t group = 0; group < groups; ++group) {
                     down_.run({rows + group * block_, rows + group * block_, pitch_, 0, next}, buffers);
                   }
                 };
                 if (batch_.along_rows.inverse()) columns(before);
                 along_.run({before, after, groups * batch_.rows, 0, next}, buffers);
                 if (!batch_.along_rows.inverse()) columns(after);
                 codelets_.by_lane->from_lanes[1](
                     {after, {rows_of(1), rows_of(out_scalars / 2)}, out, {}, groups, false, false, next},
                     {blocks, out_scalars, offset_of(out_scalars, 1)});
               });
  }

  std::size_t scratch_length() const override {
    return line_length<T> + 2 * together_ * block_ + 2 * buffer_;
  }
  std::string describe() const override { return describe_blocks(codelets_.isa, batch_, "in lanes"); }

 private:
  std::size_t side() const { return codelets_.lanes / 2; }
  std::ptrdiff_t rows_of(std::size_t count) const { return offset_of(count * codelets_.lanes, 1); }

  const Codelets<T>& codelets_;
  BlockBatch batch_;
  std::size_t in_values_;  // Of a row, where two real samples make one.
  std::size_t out_values_;
  std::size_t pitch_;
  std::size_t block_;     // Scalars in a group of blocks.
  std::size_t together_;  // Groups.
  std::size_t buffer_;
  std::size_t prefetched_ = 0;  // Bytes.
  LanePipeline<T> along_;
  LanePipeline<T> down_;
};

template <class T>
bool has_quick_rows(const Targets<T>& targets, const Transform1d& t) {
  const bool complex = t.group() == KindGroup::complex_dft;
  if (targets.front()->isa != Isa::avx512 && t.n >= cost::shortest_narrow_unrolled_row)
    return std::has_single_bit(t.n) || (complex && unrolled_cycles(targets, t.n) != impossible);
  return complex && std::has_single_bit(t.n) && 2 * t.n * sizeof(T) >= cost::shortest_unrolled_row_bytes;
}

}  // namespace

template <class T>
PlanPtr<T> lane_blocks(const Targets<T>& targets, const BlockBatch& batch) {
  const Codelets<T>& codelets = *targets.front();
  const Transform1d& t = batch.along_rows;
  const std::size_t in_scalars = t.in_length() * t.in_width();
  const std::size_t out_scalars = t.out_length() * t.out_width();
  const std::size_t pitch = std::max(in_scalars, out_scalars) / 2;
  if (!is_fourier(t.kind) || in_scalars % 2 != 0 || out_scalars % 2 != 0 || has_quick_rows(targets, t) ||
      codelets.lanes < cost::least_lanes_for_rearranging || batch.count < codelets.lanes ||
      2 * batch.rows * std::min(in_scalars, out_scalars) < codelets.lanes ||
      batch.rows * pitch * codelets.lanes * sizeof(T) > cost::largest_lane_block_bytes) {
    return nullptr;
  }
  const std::ptrdiff_t row = offset_of(codelets.lanes, 1);
  const LaneMethod<T> along(codelets, t, {in_scalars / 2, 2, row, 2}, {out_scalars / 2, 2, row, 2});
  const SignalLayout column{batch.rows, 2, offset_of(pitch, row), 2};
  const LaneMethod<T> down(codelets, {.kind = dft_kind(t.inverse()), .n = batch.rows}, column, column);
  if (along.recipe.cycles + down.recipe.cycles == impossible) return nullptr;
  return std::make_unique<LaneBlocks<T>>(batch, along, down);
}

template PlanPtr<float> lane_blocks(const Targets<float>&, const BlockBatch&);
template PlanPtr<double> lane_blocks(const Targets<double>&, const BlockBatch&);

}  // namespace twiddle::simd
