// Any shape, axes and strides: transform every line along one axis, then along the next.
//
// Lines that are not packed go in panels of a few neighbours, copied to scratch as packed signals, so that
// each cache line of the array is read once and written once.
#include <algorithm>

#include "kernels/core/complex.h"
#include "kernels/core/parallel.h"
#include "kernels/core/transpose.h"
#include "kernels/core/wrappers/axis_passes.h"

namespace twiddle {
namespace {

std::size_t held_length(const Problem& p, const std::vector<AxisPass>& passes) {
  return passes[0].to == PassArray::held ? whole_lines(input_length(p)) : 0;
}

std::size_t panel_tasks(const AxisPass& pass, std::size_t threads) {
  return std::min(threads, pass.loop_count() * pass.panels_across());
}

/// Of the longer of a panel's input and output.
std::size_t panel_length(const AxisPass& pass) {
  if (pass.method != PassMethod::panels) return 0;
  return whole_lines(pass.panel_width() * std::max(input_length(pass.line), output_length(pass.line)));
}

template <class T>
void copy_lines(bool complex, const T* in, BlockSteps in_steps, T* out, BlockSteps out_steps,
                std::size_t length, std::size_t lines) {
  if (complex) return copy_block(as_complex(in), in_steps, as_complex(out), out_steps, length, lines);
  copy_block(in, in_steps, out, out_steps, length, lines);
}

template <class T>
class PlannedPass {
 public:
  PlannedPass(const AxisPass& pass, std::size_t threads, const PartPlanner<T>& plan_part)
      : pass_(pass),
        complex_in_(has_complex_input(pass.line)),
        complex_out_(pass.method == PassMethod::copy ? complex_in_ : has_complex_output(pass.line)),
        width_(pass.panel_width()),
        panels_across_(pass.panels_across()),
        panels_(pass.loop_count() * panels_across_),
        tasks_(pass.method == PassMethod::batch ? 1 : panel_tasks(pass, threads)),
        panel_length_(panel_length(pass)) {
    std::size_t inner_scratch = 0;
    for (const Part& part : pass.parts()) {
      plans_.push_back(plan_part(part.problem));
      inner_scratch = std::max(inner_scratch, plans_.back()->scratch_length());
    }
    scratch_each_ = 2 * panel_length_ + whole_lines(inner_scratch);
  }

  void execute(const T* in, T* out, T* scratch) const {
    if (pass_.method == PassMethod::batch) return plans_[0]->execute({in, out, scratch});
    run_tasks<T>(tasks_, [&](std::size_t task) {
      for (std::size_t i = task * panels_ / tasks_; i < (task + 1) * panels_ / tasks_; ++i) {
        execute_panel(i, in, out, scratch + task * scratch_each_);
      }
    });
  }

  PassArray from() const { return pass_.from; }
  PassArray to() const { return pass_.to; }
  std::size_t scratch_length() const { return tasks_ * scratch_each_; }
  std::string describe() const { return plans_.empty() ? "copy" : plans_[0]->describe(); }

 private:
  void execute_panel(std::size_t index, const T* in, T* out, T* scratch) const {
    const auto advance = [&](const Dimension& dimension, std::size_t steps) {
      in += static_cast<std::ptrdiff_t>(steps) * dimension.in_stride * (complex_in_ ? 2 : 1);
      out += static_cast<std::ptrdiff_t>(steps) * dimension.out_stride * (complex_out_ ? 2 : 1);
    };
    const std::size_t first = index % panels_across_ * width_;
    const std::size_t lines = std::min(width_, pass_.across.n - first);
    advance(pass_.across, first);
    index /= panels_across_;
    for (std::size_t i = pass_.loops.size(); i-- > 0; index /= pass_.loops[i].n) {
      advance(pass_.loops[i], index % pass_.loops[i].n);
    }

    const Dimension& along = pass_.along;
    const BlockSteps in_steps = {along.in_stride, pass_.across.in_stride};
    const BlockSteps out_steps = {along.out_stride, pass_.across.out_stride};
    if (plans_.empty()) return copy_lines(complex_in_, in, in_steps, out, out_steps, along.in_length, lines);

    const auto packed = [](std::size_t length) { return BlockSteps{1, static_cast<std::ptrdiff_t>(length)}; };
    T* after = scratch + panel_length_;
    copy_lines(complex_in_, in, in_steps, scratch, packed(along.in_length), along.in_length, lines);
    plans_[lines == width_ ? 0 : 1]->execute({scratch, after, after + panel_length_});
    copy_lines<T>(complex_out_, after, packed(along.out_length), out, out_steps, along.out_length, lines);
  }

  AxisPass pass_;
  bool complex_in_;
  bool complex_out_;
  std::size_t width_;
  std::size_t panels_across_;
  std::size_t panels_;
  std::size_t tasks_;
  std::size_t panel_length_;
  std::size_t scratch_each_ = 0;
  std::vector<PlanPtr<T>> plans_;
};

template <class T>
class AlongAxes final : public Plan<T> {
 public:
  AlongAxes(const Problem& p, const std::vector<AxisPass>& passes, const PartPlanner<T>& plan_part)
      : label_((p.rows != 0 && has_plain_shape(p) ? "rows-columns(" : "axes(") + to_string(shape_of(p))),
        held_length_(held_length(p, passes)) {
    for (const AxisPass& pass : passes) passes_.emplace_back(pass, p.threads, plan_part);
  }

  void execute(const Arrays<T>& arrays) const override {
    const auto written = [&](PassArray array) {
      return array == PassArray::held ? arrays.scratch : arrays.out;
    };
    for (const PlannedPass<T>& pass : passes_) {
      pass.execute(pass.from() == PassArray::in ? arrays.in : written(pass.from()), written(pass.to()),
                   arrays.scratch + held_length_);
    }
  }

  std::size_t scratch_length() const override {
    std::size_t most = 0;
    for (const PlannedPass<T>& pass : passes_) most = std::max(most, pass.scratch_length());
    return held_length_ + most;
  }

  std::string describe() const override {
    std::string tree = label_;
    for (const PlannedPass<T>& pass : passes_) tree += ", " + pass.describe();
    return tree + ")";
  }

 private:
  std::string label_;
  std::size_t held_length_;
  std::vector<PlannedPass<T>> passes_;
};

}  // namespace

std::vector<Part> axes_parts(const Problem& problem) {
  std::vector<Part> parts;
  for (const AxisPass& pass : axis_passes(problem)) {
    for (const Part& part : pass.parts()) parts.push_back(part);
  }
  return parts;
}

std::size_t axes_scratch(const Problem& problem) {
  const std::vector<AxisPass> passes = axis_passes(problem);
  std::size_t panels = 0;
  for (const AxisPass& pass : passes) {
    panels = std::max(panels, 2 * panel_length(pass) * panel_tasks(pass, problem.threads));
  }
  return held_length(problem, passes) + panels;
}

template <class T>
PlanPtr<T> wrap_axes(const Problem& problem, const PartPlanner<T>& plan_part) {
  return std::make_unique<AlongAxes<T>>(problem, axis_passes(problem), plan_part);
}

TWIDDLE_INSTANTIATE_FACTORY(wrap_axes);

}  // namespace twiddle
