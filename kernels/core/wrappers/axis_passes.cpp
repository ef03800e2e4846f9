#include "kernels/core/wrappers/axis_passes.h"

#include <algorithm>
#include <cstdlib>

namespace twiddle {
namespace {

constexpr std::size_t widest_panel = 16;

/// The output's lengths and strides on both sides.
Layout within_output(Layout layout) {
  for (Dimension& d : layout) {
    d.in_length = d.out_length;
    d.in_stride = d.out_stride;
  }
  return layout;
}

/// From the input to a packed array of its shape.
Layout into_held(Layout layout) {
  std::ptrdiff_t stride = 1;
  for (std::size_t i = layout.size(); i-- > 0;) {
    layout[i].out_length = layout[i].in_length;
    layout[i].out_stride = stride;
    stride *= static_cast<std::ptrdiff_t>(layout[i].in_length);
  }
  return layout;
}

Layout out_of_held(Layout layout) {
  const Layout held = into_held(layout);
  for (std::size_t i = 0; i < layout.size(); ++i) layout[i].in_stride = held[i].out_stride;
  return layout;
}

/// The dimensions but `axis`, the shortest stride last, and joined where one carries on from another.
Layout other_dimensions(const Layout& layout, std::size_t axis) {
  std::vector<Dimension> others;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    const Dimension& d = layout[i];
    if (i != axis && d.in_length > 1) others.push_back({d.in_length, d.in_stride, d.out_stride});
  }
  std::sort(others.begin(), others.end(), [](const Dimension& a, const Dimension& b) {
    return std::abs(a.out_stride) > std::abs(b.out_stride);
  });
  Layout joined;
  for (const Dimension& d : others) {
    const auto n = static_cast<std::ptrdiff_t>(d.n);
    if (!joined.empty() && joined.back().in_stride == n * d.in_stride &&
        joined.back().out_stride == n * d.out_stride) {
      joined.back() = {joined.back().n * d.n, d.in_stride, d.out_stride};
    } else {
      joined.push_back(d);
    }
  }
  return joined;
}

AxisPass pass_along(const Problem& p, Kind kind, const Layout& layout, std::size_t axis, PassArray from,
                    PassArray to) {
  const Dimension& along = layout[axis];
  AxisPass pass = {.from = from,
                   .to = to,
                   .line = {.kind = kind, .n = along.n, .precision = p.precision, .scaling = p.scaling},
                   .along = along,
                   .loops = other_dimensions(layout, axis)};
  if (!pass.loops.empty()) {
    pass.across = pass.loops.back();
    pass.loops.pop_back();
  }
  const auto is_packed = [&](std::size_t length, std::ptrdiff_t step, std::ptrdiff_t next_line) {
    return (length == 1 || step == 1) &&
           (pass.across.n == 1 || next_line == static_cast<std::ptrdiff_t>(length));
  };
  if (pass.loops.empty() && is_packed(along.in_length, along.in_stride, pass.across.in_stride) &&
      is_packed(along.out_length, along.out_stride, pass.across.out_stride)) {
    pass.method = PassMethod::batch;
    pass.line.in_place = from == to || (p.in_place && from == PassArray::in && to == PassArray::out);
    pass.line.threads = std::min(p.threads, pass.across.n);
  }
  return pass;
}

/// Whether, in place, the output of each line along `axis` covers the input of no other.
bool lines_keep_apart(const Problem& p, const Layout& layout, std::size_t axis) {
  const std::ptrdiff_t in_width = has_complex_input(p) ? 2 : 1;
  const std::ptrdiff_t out_width = has_complex_output(p) ? 2 : 1;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    const Dimension& d = layout[i];
    if (i != axis && d.n > 1 && d.in_stride * in_width != d.out_stride * out_width) return false;
  }
  // Outputs never coincide, so it is enough that a line's input lies within its output.
  const Dimension& d = layout[axis];
  if (p.kind == Kind::rfft) return d.in_stride == 1 && d.out_stride == 1;
  return in_width == out_width && d.in_stride == d.out_stride && d.in_length <= d.out_length;
}

}  // namespace

std::size_t AxisPass::panel_width() const { return std::min(across.n, widest_panel); }

std::size_t AxisPass::loop_count() const {
  std::size_t count = 1;
  for (const Dimension& loop : loops) count *= loop.n;
  return count;
}

std::vector<Part> AxisPass::parts() const {
  if (method == PassMethod::copy) return {};
  Problem lines = line;
  lines.batch = method == PassMethod::batch ? across.n : panel_width();
  std::vector<Part> all = {{lines, across.n / lines.batch * loop_count()}};
  lines.batch = across.n % lines.batch;
  if (lines.batch != 0) all.push_back({lines, loop_count()});
  return all;
}

std::vector<AxisPass> axis_passes(const Problem& p) {
  using enum PassArray;
  const Layout layout = layout_of(p);
  std::vector<std::size_t> axes;  // Highest first.
  for (std::size_t i = layout.size(); i-- > 0;) {
    if (layout[i].transformed) axes.push_back(i);
  }

  std::vector<AxisPass> passes;
  if (p.kind == Kind::irfft && axes.size() > 1) {
    // The highest axis ends real, so it goes last; and the output is too short for the spectrum until then.
    const Layout to_held = into_held(layout);
    passes.push_back(pass_along(p, Kind::ifft, to_held, axes[1], in, held));
    for (std::size_t i = 2; i < axes.size(); ++i) {
      passes.push_back(pass_along(p, Kind::ifft, within_output(to_held), axes[i], held, held));
    }
    passes.push_back(pass_along(p, p.kind, out_of_held(layout), axes[0], held, out));
    return passes;
  }

  passes.push_back(pass_along(p, p.kind, layout, axes[0], in, out));
  if (p.in_place && passes[0].method == PassMethod::panels && !lines_keep_apart(p, layout, axes[0])) {
    passes[0] = pass_along(p, p.kind, into_held(layout), axes[0], in, held);
    passes[0].method = PassMethod::copy;
    passes.push_back(pass_along(p, p.kind, out_of_held(layout), axes[0], held, out));
  }
  const Kind later = p.kind == Kind::rfft ? Kind::fft : p.kind;
  for (std::size_t i = 1; i < axes.size(); ++i) {
    passes.push_back(pass_along(p, later, within_output(layout), axes[i], out, out));
  }
  return passes;
}

}  // namespace twiddle
