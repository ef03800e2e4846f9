"""Draws a signal before and after `twiddle filter`.

The data hold `title`, `x_label`, `spans` (from and to, of the whole and of any detail) and `rows`. Each row
has a `name` and, for each span, one of `views`, whose `before` and `after` have `x` and `y`.
"""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twiddle_report.signal_figure import COLOURS, FAINT, Data, draw_file, panels, rule, shortened

_MOST_DOTS = 130
_LOOKS = {"before": (FAINT, 4.5), "after": (COLOURS[0], 2.0)}


def _draw_view(axes: Axes, view: Data, span: Sequence[float]) -> None:
    for label, (colour, size) in _LOOKS.items():
        x, y = view[label]["x"], view[label]["y"]
        marker = "o" if len(x) <= _MOST_DOTS else ""
        axes.plot(x, y, color=colour, linewidth=0.8, marker=marker, markersize=size, label=label)
    if span[0] < span[1]:
        margin = (span[1] - span[0]) / 100
        axes.set_xlim(span[0] - margin, span[1] + margin)
    rule(axes)


def waveform_figure(data: Data) -> Figure:
    rows, spans = data["rows"], data["spans"]
    stacked = len(rows) == 1  # Several channels have their details beside them.
    shape = (len(spans), 1) if stacked else (len(rows), len(spans))
    figure, grid = panels(data["title"], 1.8 + 1.5 * shape[0], *shape)
    for line, row in zip(grid.T if stacked else grid, rows, strict=True):
        for axes, view, span in zip(line, row["views"], spans, strict=True):
            _draw_view(axes, view, span)
        line[0].set_ylabel(shortened(row["name"], 24))
        if len(spans) > 1:
            line[0].axvspan(*spans[1], color=COLOURS[1], alpha=0.3, zorder=3)
    if len(spans) > 1:
        grid.flat[1].set_title("the shaded part", loc="left", fontsize="medium")
    for axes in grid[-1]:
        axes.set_xlabel(data["x_label"])
    grid[0, 0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, borderaxespad=0)
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_file(arguments, waveform_figure)
