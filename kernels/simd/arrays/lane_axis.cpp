// An axis with one signal in each lane: the loops that hand panels of signals to a pipeline.
#include <optional>

#include "kernels/core/textbook.h"
#include "kernels/simd/arrays/axis.h"
#include "kernels/simd/lanes/lane_pipeline.h"
#include "kernels/simd/threads.h"

namespace twiddle::simd {
namespace {

/// Groups in a panel. The rows of an array are read several lines at a time, which uses more of each
/// page and of each prefetched, even if the panel then leaves the first-level cache.
template <class T>
std::size_t panel_groups(const LaneMethod<T>& method, const AxisTransform& axis) {
  const std::size_t bytes = method.complex_groups() * method.group_scalars() * sizeof(T);
  const std::size_t fitting = std::max<std::size_t>(cost::first_level_bytes / bytes, 1);
  // Both buffers, the signals and those that are prefetched share the cache.
  if (!(method.in.is_rows() || method.out.is_rows())) return divide_up(fitting, 2);
  const std::size_t array_bytes = total_count(axis.loops) * method.out.length * method.out.width * sizeof(T);
  const std::size_t row_bytes = axis.cached ? cost::cached_panel_row_bytes : cost::panel_row_bytes;
  const std::size_t room = std::clamp(array_bytes / cost::least_panels, cost::second_level_bytes / 2,
                                      cost::second_level_bytes + cost::first_level_bytes);
  return std::max(fitting, std::min(room / bytes, row_bytes / (method.codelets->lanes * sizeof(T))));
}

template <class T>
std::string describe_lanes(const LaneMethod<T>& method, const char* remark = "") {
  return plan_node("lanes", method.transform.n,
                   std::string(name(method.codelets->isa)) + (method.half_spectra ? ", real " : ", ") +
                       method.recipe.describe() + remark);
}

std::size_t threads_of(const AxisTransform& axis) {
  return useful_threads(axis.transform.threads, total_count(axis.loops) * axis.transform.n);
}

template <class T>
class LaneAxis final : public PrefetchingPlan<T> {
 public:
  LaneAxis(const LaneMethod<T>& method, const AxisTransform& axis)
      : loops_(axis.loops),
        side_(method.group_signals()),
        width_(panel_groups(method, axis)),
        full_(loops_.back().count / side_),
        rest_(loops_.back().count % side_),
        across_{full_, offset_of(side_, loops_.back().in), offset_of(side_, loops_.back().out)},
        // Where rows are short, a panel takes the same columns of several arrays.
        stacked_(method.in.is_rows() && method.out.is_rows() && method.in.width == method.out.width &&
                 loops_.size() > 1 && 2 * full_ <= width_ &&
                 method.out.length * method.out.width * loops_.back().count * sizeof(T) <=
                     cost::largest_stacked_bytes),
        description_(describe_lanes(method)) {
    loops_.pop_back();
    groups_ = stacked_ ? loops_.back() : across_;
    if (stacked_) loops_.pop_back();
    const typename LanePipeline<T>::Steps steps{groups_.in, groups_.out, !stacked_, !axis.cached,
                                                !axis.cached};
    if (full_ != 0) body_.emplace(method, steps, false);
    // Out of place, the last group can overlap the one before and so be full.
    if (rest_ != 0 && full_ != 0 && !axis.transform.in_place) {
      overlap_ = {side_ - rest_, offset_of(side_ - rest_, axis.loops.back().in),
                  offset_of(side_ - rest_, axis.loops.back().out)};
    }
    if (rest_ != 0 && overlap_.count == 0) tail_.emplace(method, steps, true);

    width_ = std::clamp<std::size_t>(groups_.count, 1, width_);
    loops_.push_back({std::max<std::size_t>(divide_up(groups_.count, width_), 1),
                      offset_of(width_, groups_.in), offset_of(width_, groups_.out)});
    panels_ = total_count(loops_);
    if (method.in.is_contiguous() && method.out.is_contiguous() && axis.is_dense())
      prefetched_ = prefetched_bytes(width_ * side_ * axis.signal_scalars() * sizeof(T), axis.cached);
    buffer_ = round_up(width_ * method.complex_groups() * method.group_scalars(), line_length<T>);
    threads_ = std::min(threads_of(axis), panels_);
  }

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    share_out(threads_, panels_, [&](std::size_t thread, std::size_t begin, std::size_t end) {
      T* scratch = next_line(arrays.scratch) + 2 * thread * buffer_;
      Odometer at(loops_, begin);
      Pacer pacer(prefetched_, threads_ == 1 ? ahead : nullptr);
      for (std::size_t left = end - begin; left > 0; --left) {
        const std::size_t first = at.innermost_index() * width_;
        const std::size_t groups = std::min(width_, groups_.count - first);
        const T* in = arrays.in + at.in();
        T* out = arrays.out + at.out();
        at.advance();
        run_panel({in, out, groups, stacked_ ? side_ : groups * side_,
                   left == 1 ? pacer.last() : pacer.before(arrays.in + at.in(), arrays.out + at.out())},
                  first + groups == groups_.count, {scratch, scratch + buffer_});
      }
    });
  }

  std::size_t scratch_length() const override { return line_length<T> + 2 * threads_ * buffer_; }
  std::string describe() const override { return description_; }

 private:
  void run_panel(typename LanePipeline<T>::Panel panel, bool last, const std::array<T*, 2>& buffers) const {
    const std::size_t calls = stacked_ ? full_ : std::min<std::size_t>(panel.groups, 1);
    const std::size_t step = stacked_ ? 1 : panel.groups;
    for (std::size_t call = 0; call < calls; ++call) {
      if (body_) body_->run(panel, buffers);
      panel.in += offset_of(step, across_.in);
      panel.out += offset_of(step, across_.out);
    }
    if (rest_ == 0 || !(stacked_ || last)) return;
    const auto& pipeline = tail_ ? tail_ : body_;
    if (pipeline)
      pipeline->run({panel.in - overlap_.in, panel.out - overlap_.out, stacked_ ? panel.groups : 1,
                     rest_ + overlap_.count},
                    buffers);
  }

  ArrayLoops loops_;   // Over panels.
  std::size_t side_;   // Signals in a group.
  std::size_t width_;  // Groups in a panel.
  std::size_t full_;
  std::size_t rest_;  // Signals after the full groups.
  ArrayLoop across_;  // Over the full groups.
  bool stacked_;
  std::string description_;
  ArrayLoop groups_;  // The loop that is cut into panels.
  std::optional<LanePipeline<T>> body_;
  std::optional<LanePipeline<T>> tail_;
  ArrayLoop overlap_{0};        // The signals that the last group shares with the one before.
  std::size_t prefetched_ = 0;  // Bytes.
  std::size_t panels_ = 0;
  std::size_t buffer_ = 0;
  std::size_t threads_ = 1;
};

/// Rows in cache that take one butterfly need neither panels nor buffers, which would double a small array's
/// time.
template <class T>
class ButterflyAxis final : public PrefetchingPlan<T> {
 public:
  static bool suits(const LaneMethod<T>& method, const AxisTransform& axis) {
    const std::size_t signals = axis.loops.back().count;
    return axis.transform.group() == KindGroup::complex_dft && method.recipe.passes.size() == 1 &&
           method.in.is_rows() && method.out.is_rows() && axis.cached && threads_of(axis) == 1 &&
           signals % method.group_signals() == 0 &&
           (axis.loops.size() == 1 ||
            (axis.loops.size() == 2 &&
             signals / method.group_signals() * axis.transform.n >= cost::least_rows_in_a_call));
  }

  ButterflyAxis(const LaneMethod<T>& method, const AxisTransform& axis)
      : fft_(*method.codelets, method.recipe, method.dft.inverse, axis.transform.scale, method.in.sample,
             method.out.sample),
        arrays_(axis.loops.size() == 2 ? axis.loops.front() : ArrayLoop{}),
        pitch_{0, offset_of(method.codelets->lanes, 1)},
        groups_(axis.loops.back().count / method.group_signals()),
        description_(describe_lanes(method, ", no panel")) {}

  void execute(const Arrays<T>& arrays) const override { run(arrays, nullptr); }
  void run(const Arrays<T>& arrays, Lookahead* ahead) const override {
    for (std::size_t i = 0; i < arrays_.count; ++i) {
      fft_.run({arrays.in + offset_of(i, arrays_.in), pitch_, arrays.out + offset_of(i, arrays_.out), pitch_,
                groups_, false, false, ahead},
               nullptr, 0);
    }
  }

  std::string describe() const override { return description_; }

 private:
  LaneFft<T> fft_;
  ArrayLoop arrays_;
  Pitch pitch_;
  std::size_t groups_;
  std::string description_;
};

template <class T>
AxisMethod<T> axis_in_lanes(const LaneMethod<T>& method, const AxisTransform& axis) {
  if (method.recipe.cycles == impossible) return {};
  const std::size_t signals = axis.loops.back().count;
  const std::size_t full = signals / method.group_signals();
  double cycles = static_cast<double>(full) * method.cycles(false);
  const bool shares_calls = method.in.is_rows() && method.out.is_rows() && axis.loops.size() > 1;
  if (signals % method.group_signals() != 0)
    cycles += method.cycles(true) + (shares_calls ? 0 : cost::lane_call);
  const double start = cost::lane_start(method.in.is_rows() || method.out.is_rows()) /
                       static_cast<double>(total_count(axis.loops));
  return {cycles / static_cast<double>(signals) + start, [=]() -> PlanPtr<T> {
            if (ButterflyAxis<T>::suits(method, axis))
              return std::make_unique<ButterflyAxis<T>>(method, axis);
            return std::make_unique<LaneAxis<T>>(method, axis);
          }};
}

}  // namespace

template <class T>
AxisMethod<T> lane_axis(const Codelets<T>& codelets, const AxisTransform& axis) {
  const Transform1d& t = axis.transform;
  if (t.group() == KindGroup::lapped || t.n > cost::longest_in_lanes) return {};
  AxisMethod<T> complex =
      axis_in_lanes(LaneMethod<T>(codelets, t, axis.input(), axis.output(), axis.cached), axis);
  AxisMethod<T> real = axis_in_lanes(
      LaneMethod<T>::by_half_spectra(codelets, t, axis.input(), axis.output(), axis.cached), axis);
  return real.cycles < complex.cycles ? std::move(real) : std::move(complex);
}

template AxisMethod<float> lane_axis(const Codelets<float>&, const AxisTransform&);
template AxisMethod<double> lane_axis(const Codelets<double>&, const AxisTransform&);

}  // namespace twiddle::simd
