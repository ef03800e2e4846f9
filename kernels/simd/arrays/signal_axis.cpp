// An axis one signal at a time. Signals whose samples are not adjacent pass through a buffer, several
// together so that each cache line is fetched once.
#include "kernels/core/textbook.h"
#include "kernels/simd/arrays/axis.h"
#include "kernels/simd/threads.h"

namespace twiddle::simd {
namespace {

/// Copies signals between an array and a buffer in which their samples are adjacent.
template <class T>
class Stager {
 public:
  Stager(const Codelets<T>& codelets, const SignalLayout& layout)
      : codelets_(codelets),
        layout_(layout),
        scalars_(layout.length * layout.width),
        pitch_(layout.is_contiguous() ? 0 : (divide_up(scalars_, line_length<T>) | 1) * line_length<T>) {}

  bool needed() const { return pitch_ != 0; }
  /// Of the buffer's signals, which is an odd number of lines.
  std::size_t pitch() const { return pitch_; }
  bool transposes() const { return layout_.is_rows() && 2 * scalars_ >= codelets_.lanes; }

  template <bool In>
  void copy(const T* from, T* to, std::size_t signals) const {
    const std::size_t side = codelets_.lanes / layout_.width;
    const std::size_t groups = transposes() ? signals / side : 0;
    const Pitch rows{layout_.sample, offset_of(codelets_.lanes, 1)};
    const auto& transposes = In ? codelets_.by_lane->from_lanes : codelets_.by_lane->to_lanes;
    if (groups != 0)
      transposes[layout_.width - 1]({from, rows, to, rows, groups},
                                    {groups * side, scalars_, offset_of(pitch_, 1)});
    if (groups * side == signals) return;
    for (std::size_t j = 0; j < layout_.length; ++j) {
      for (std::size_t i = groups * side; i < signals; ++i) {
        const std::ptrdiff_t in_array = offset_of(i, layout_.signal) + offset_of(j, layout_.sample);
        const std::ptrdiff_t in_buffer = offset_of(i * pitch_ + j * layout_.width, 1);
        const T* value = from + (In ? in_array : in_buffer);
        T* copied = to + (In ? in_buffer : in_array);
        copied[0] = value[0];
        if (layout_.width == 2) copied[1] = value[1];
      }
    }
  }

 private:
  const Codelets<T>& codelets_;
  SignalLayout layout_;
  std::size_t scalars_;
  std::size_t pitch_;
};

template <class T>
class SignalAxis final : public PrefetchingPlan<T> {
 public:
  SignalAxis(const Targets<T>& targets, const AxisTransform& axis)
      : loops_(axis.loops),
        signals_(loops_.back()),
        count_(total_count(loops_)),
        reader_(*targets.front(), axis.input()),
        writer_(*targets.front(), axis.output()) {
    Transform1d transform = axis.transform;
    const bool staged = reader_.needed() || writer_.needed();
    const std::size_t threads = useful_threads(transform.threads, count_ * transform.n);
    const std::size_t share = divide_up(signals_.count, loops_.size() == 1 ? threads : 1);
    together_ = std::min(
        share, staged ? line_length<T> / std::min(transform.in_width(), transform.out_width()) : share);
    loops_.back() = {divide_up(signals_.count, together_), offset_of(together_, signals_.in),
                     offset_of(together_, signals_.out)};
    threads_ = std::min(threads, total_count(loops_));
    if (threads_ > 1) transform.threads = 1;
    transform.in_place = transform.in_place && !staged;
    signal_ = plan_signal(targets, transform);
    if (!staged) prefetched_ = prefetched_bytes(axis.signal_scalars() * sizeof(T), axis.cached);
    signals_ahead_ = prefetched_ == 0 ? 1 : divide_up(cost::prefetch_distance, prefetched_);
    share_ =
        together_ * (reader_.pitch() + writer_.pitch()) + round_up(signal_->scratch_length(), line_length<T>);
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    share_out(threads_, total_count(loops_), [&](std::size_t thread, std::size_t begin, std::size_t end) {
      Odometer at(loops_, begin);
      Pacer pacer(prefetched_, threads_ == 1 ? ahead : nullptr);
      for (std::size_t left = end - begin; left > 0; --left, at.advance()) {
        run_signals(arrays.in + at.in(), arrays.out + at.out(),
                    std::min(together_, signals_.count - at.innermost_index() * together_),
                    next_line(arrays.scratch) + thread * share_, pacer);
      }
    });
  }

  std::size_t scratch_length() const override { return line_length<T> + threads_ * share_; }
  std::string describe() const override {
    return plan_node(reader_.needed() || writer_.needed() ? "buffered" : "batch", count_,
                     signal_->describe());
  }

 private:
  void run_signals(const T* in, T* out, std::size_t signals, T* scratch, Pacer& pacer) const {
    T* const results = scratch + together_ * reader_.pitch();
    T* const rest = results + together_ * writer_.pitch();
    if (reader_.needed()) reader_.template copy<true>(in, scratch, signals);
    const T* from = reader_.needed() ? scratch : in;
    T* to = writer_.needed() ? results : out;
    const std::ptrdiff_t from_step = reader_.needed() ? offset_of(reader_.pitch(), 1) : signals_.in;
    const std::ptrdiff_t to_step = writer_.needed() ? offset_of(writer_.pitch(), 1) : signals_.out;
    std::size_t i = 0;
    for (std::size_t later = signals_ahead_; pacer.is_active() && later < signals; ++i, ++later) {
      signal_.run({from + offset_of(i, from_step), to + offset_of(i, to_step), rest},
                  pacer.before(from + offset_of(later, from_step), to + offset_of(later, to_step)));
    }
    for (Lookahead* const outer = pacer.last(); i < signals; ++i)
      signal_.run({from + offset_of(i, from_step), to + offset_of(i, to_step), rest}, outer);
    if (writer_.needed()) writer_.template copy<false>(results, out, signals);
  }

  ArrayLoops loops_;  // Over runs of `together_` signals.
  ArrayLoop signals_;
  std::size_t count_;
  Stager<T> reader_;
  Stager<T> writer_;
  std::size_t together_ = 1;
  std::size_t threads_ = 1;
  std::size_t share_ = 0;  // Of the scratch, for each thread.
  InnerPlan<T> signal_;
  std::size_t prefetched_ = 0;  // Bytes.
  std::size_t signals_ahead_ = 1;
};

template <class T>
double staging_cycles(const Codelets<T>& codelets, const SignalLayout& layout, std::size_t signals) {
  const Stager<T> stager(codelets, layout);
  if (!stager.needed()) return 0;
  const std::size_t side = codelets.lanes / layout.width;
  const double by_vectors =
      (cost::lane_transpose(side) + cost::buffered_row + 2 * cost::sweep(layout.length * line_bytes)) /
      static_cast<double>(side);
  const std::size_t alone = stager.transposes() ? signals % side : signals;
  return cost::buffered_run / static_cast<double>(signals) +
         static_cast<double>(layout.length) *
             (by_vectors + cost::scalar_move * static_cast<double>(alone) / static_cast<double>(signals));
}

/// A packed batch of a size that has a codelet of its own, which then loops by itself.
template <class T>
PlanPtr<T> unrolled_batch(const Targets<T>& targets, const AxisTransform& axis) {
  const Transform1d& t = axis.transform;
  const ArrayLoop& batch = axis.loops.back();
  if (axis.loops.size() != 1 || !axis.input().is_contiguous() || !axis.output().is_contiguous() ||
      useful_threads(t.threads, batch.count * t.n) > 1)
    return nullptr;
  if (axis.is_dense() && t.group() == KindGroup::real_dft &&
      small_real_cycles(targets, t) <= signal_cycles(targets, t)) {
    const Runs signals{batch.count, 1, static_cast<std::size_t>(batch.in),
                       static_cast<std::size_t>(batch.out)};
    return small_real_fft(targets, t, signals, axis.cached);
  }
  if (t.group() != KindGroup::complex_dft || batch.in != offset_of(t.n, 2) || batch.out != batch.in)
    return nullptr;
  return unrolled_fft(targets, t, batch.count, axis.cached);
}

}  // namespace

template <class T>
AxisMethod<T> signal_axis(const Targets<T>& targets, const AxisTransform& axis) {
  const std::size_t signals = axis.loops.back().count;
  const double staging = staging_cycles(*targets.front(), axis.input(), signals) +
                         staging_cycles(*targets.front(), axis.output(), signals);
  return {cost::signal_weight * signal_cycles(targets, axis.transform) + staging, [=]() -> PlanPtr<T> {
            if (PlanPtr<T> plan = unrolled_batch(targets, axis)) return plan;
            return std::make_unique<SignalAxis<T>>(targets, axis);
          }};
}

template AxisMethod<float> signal_axis(const Targets<float>&, const AxisTransform&);
template AxisMethod<double> signal_axis(const Targets<double>&, const AxisTransform&);

}  // namespace twiddle::simd
