"""Convolution of one signal with one set of taps."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, floating

Mode = Literal["full", "same", "valid", "circular", "reflect"]


def convolve(x: ArrayLike, taps: ArrayLike, mode: Mode = "full", *, kernel: str | None = None) -> Array:
    """Convolves two one-dimensional arrays, real or complex, in the wider of their precisions.

    "full", "same" and "valid" are as in `scipy.signal.convolve`. "circular" repeats `x` beyond its ends, and
    "reflect" mirrors it. `kernel` is a name from `kernels("conv")`; the default is the tuned one.
    """
    signal, weights = floating(x), floating(taps)
    if signal.ndim != 1 or weights.ndim != 1:
        raise ValueError(f"x and taps must have one dimension, not {signal.ndim} and {weights.ndim}")
    dtype = np.promote_types(signal.dtype, weights.dtype)
    out = np.empty(_core.convolved_length(signal.size, weights.size, mode), dtype)
    _core.convolve(
        np.ascontiguousarray(signal, dtype), np.ascontiguousarray(weights, dtype), out, mode, kernel or ""
    )
    return out
