"""Convolution and correlation of a whole signal or image with one set of taps."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, floating

Mode = Literal["full", "same", "valid", "circular", "reflect"]


def convolve(x: ArrayLike, taps: ArrayLike, mode: Mode = "full", *, kernel: str | None = None) -> Array:
    """Convolves two arrays of one dimension or two, real or complex, in the wider of their precisions.

    "full", "same" and "valid" are as in `scipy.signal.convolve`. In one dimension, "circular" repeats `x`
    beyond its ends, and "reflect" mirrors it. `kernel` is a name from `kernels("conv")`, or for two
    dimensions from `kernels("conv", "image")`; the default is the tuned one.
    """
    return _slide(x, taps, mode, False, kernel)


def correlate(x: ArrayLike, taps: ArrayLike, mode: Mode = "full", *, kernel: str | None = None) -> Array:
    """As `convolve`, with the taps reversed and conjugated: `scipy.signal.correlate`."""
    return _slide(x, taps, mode, True, kernel)


def _slide(x: ArrayLike, taps: ArrayLike, mode: Mode, correlates: bool, kernel: str | None) -> Array:
    signal, weights = floating(x), floating(taps)
    if signal.ndim != weights.ndim or signal.ndim not in (1, 2):
        raise ValueError(
            f"x and taps must both have one dimension or both two, not {signal.ndim} and {weights.ndim}"
        )
    dtype = np.promote_types(signal.dtype, weights.dtype)
    out = np.empty(_core.convolved_shape(signal.shape, weights.shape, mode), dtype)
    signal, weights = np.ascontiguousarray(signal, dtype), np.ascontiguousarray(weights, dtype)
    _core.convolve(signal, weights, out, mode, correlates, kernel or "")
    return out
