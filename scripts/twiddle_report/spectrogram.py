"""Draws a spectrogram for `twiddle spectrum`.

The data hold `title`, `x_label`, `y_label`, `level_label`, `linear`, the `extent` of the cells and the
`limits` of the axes (left, right, bottom, top), and `channels`. Each has a `name`, a number of `bands`, and
`levels`: decibels between spaces, for all bands of one time and then of the next.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from twiddle_report.signal_figure import Data, draw_file, panels, shortened

_DECIBELS_SHOWN = 100


def spectrogram_figure(data: Data) -> Figure:
    channels = data["channels"]
    figure, grid = panels(data["title"], 2 + 1.8 * len(channels), len(channels), sharex=True)
    images = [np.fromstring(one["levels"], sep=" ").reshape(-1, one["bands"]).T for one in channels]
    top = max(image.max() for image in images)
    low, high = (0, 10 ** (top / 20)) if data["linear"] else (top - _DECIBELS_SHOWN, top)
    for axes, channel, image in zip(grid.flat, channels, images, strict=True):
        cells = 10 ** (image / 20) if data["linear"] else image
        drawn = axes.imshow(
            cells,
            cmap="magma",
            aspect="auto",
            interpolation="nearest",
            vmin=low,
            vmax=high,
            origin="lower",
            extent=data["extent"],
        )
        axes.set(xlim=data["limits"][:2], ylim=data["limits"][2:], ylabel=data["y_label"])
        if len(channels) > 1:
            axes.set_title(shortened(channel["name"], 60), loc="left", fontsize="medium")
    grid[-1, 0].set_xlabel(data["x_label"])
    figure.colorbar(drawn, ax=list(grid.flat), label=data["level_label"], pad=0.02, aspect=30)
    return figure


def main(arguments: Sequence[str]) -> int:
    return draw_file(arguments, spectrogram_figure)
