"""Plots a spectrum or a frequency response for `twiddle spectrum`.

The data hold `title`, `x_label`, `y_label`, `linear`, `phase`, `x`, `series` (each with `name`, `y` and, for
a response, `phase`) and, strongest first, `peaks` (each with `x`, `y`, `phase` and `label`).
"""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twiddle_report.signal_figure import COLOURS, INK, Data, draw_file, panels, rule, shortened

_DECIBELS_SHOWN = 160
_DASHES = ["-", "--", ":", "-."]


def _line_style(number: int) -> Data:
    return {
        "color": COLOURS[number % len(COLOURS)],
        "linestyle": _DASHES[number // len(COLOURS)],
        "linewidth": 0.8,
    }


def _mark_peaks(axes: Axes, peaks: list[Data]) -> None:
    """A label that would cover that of a stronger peak is left out."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    labelled: list[tuple[float, float]] = []
    for peak in peaks:
        axes.plot(peak["x"], peak["y"], "o", color=INK, fillstyle="none", markersize=5, clip_on=False)
        x, y = (peak["x"] - left) / (right - left), (peak["y"] - bottom) / (top - bottom)
        if all(abs(x - other_x) > 0.12 or abs(y - other_y) > 0.06 for other_x, other_y in labelled):
            labelled.append((x, y))
            side = "left" if x < 0.05 else "right" if x > 0.95 else "center"
            axes.annotate(peak["label"], (peak["x"], peak["y"]), (0, 6), textcoords="offset points", ha=side)


def _draw_levels(axes: Axes, data: Data) -> list[Data]:
    """Returns the peaks that are high enough to show."""
    levels = np.array([channel["y"] for channel in data["series"]], float)
    top = max([levels.max(), *(peak["y"] for peak in data.get("peaks", []))])
    floor = 0 if data["linear"] else max(levels.min(), top - _DECIBELS_SHOWN)
    marker = "o" if len(data["x"]) == 1 else ""
    lines = [
        axes.plot(data["x"], np.maximum(y, floor), marker=marker, **_line_style(n))[0]
        for n, y in enumerate(levels)
    ]
    span = (top or 1) if data["linear"] else max(top - floor, 10)
    axes.set_ylim(floor - 0.02 * span, top + 0.1 * span)
    axes.margins(x=0.01)
    axes.set_ylabel(data["y_label"])
    if len(lines) > 1:
        names = [shortened(channel["name"], 24) for channel in data["series"]]
        axes.legend(
            lines, names, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, ncols=1 + len(lines) // 17
        )
    shown = [peak for peak in data.get("peaks", []) if peak["y"] > floor + 1e-3 * span]
    _mark_peaks(axes, shown)
    return shown


def _draw_phases(axes: Axes, data: Data, peaks: list[Data]) -> None:
    """Between its peaks, the phase of a recording is that of noise."""
    if "phase" in data["series"][0]:
        for number, channel in enumerate(data["series"]):
            axes.plot(data["x"], np.array(channel["phase"], float), **_line_style(number))
        axes.set_ylabel("phase (rad, unwrapped)")
        return
    x, phases = ([peak[key] for peak in peaks] for key in ("x", "phase"))
    axes.vlines(x, 0, phases, color=INK, linewidth=0.8)
    axes.plot(x, phases, "o", color=INK, markersize=4)
    axes.set_yticks([-math.pi, 0, math.pi], ["-π", "0", "π"])
    axes.set(ylim=(-3.5, 3.5), ylabel="phase of the peaks")


def spectrum_figure(data: Data) -> Figure:
    heights = [2, 1] if data["phase"] else [1]
    figure, grid = panels(
        data["title"], 2.4 + 1.4 * len(heights), len(heights), sharex=True, height_ratios=heights
    )
    peaks = _draw_levels(grid[0, 0], data)
    if data["phase"]:
        _draw_phases(grid[1, 0], data, peaks)
    for axes in grid.flat:
        rule(axes)
    grid[-1, 0].set_xlabel(data["x_label"])
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_file(arguments, spectrum_figure)
