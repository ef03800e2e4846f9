"""Filtering a signal that arrives a block at a time."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _core
from ._arrays import Array, floating


class Convolver:
    """A filter that remembers its past samples. Its outputs, joined, are `scipy.signal.lfilter(taps, 1, x)`.

    Each call returns as many outputs as it brought samples, with no delay. `block` is the usual number: the
    work is planned for it, and spread so that such calls take about the same time. Other numbers work too.

    It computes in `dtype`, by default that of the taps; complex samples need a complex one. `kernel` is a
    name from `kernels("conv", "stream")`. One thread at a time may use it.
    """

    def __init__(
        self, taps: ArrayLike, block: int = 1024, *, dtype: DTypeLike | None = None, kernel: str | None = None
    ) -> None:
        weights = floating(taps)
        self._dtype = weights.dtype if dtype is None else np.dtype(dtype)
        if self._dtype.char not in "fdFD" or not self._dtype.isnative:
            raise ValueError(f"dtype must be float32, float64, complex64 or complex128, not {self._dtype}")
        self._block = operator.index(block)
        if not 0 < self._block < 2**63:
            raise ValueError(f"block must be a positive size, not {block}")
        self._stream = _core.Stream(self._converted(weights, "taps"), self._block, kernel or "")

    def __call__(self, x: ArrayLike, out: Array | None = None) -> Array:
        """Filters the next samples. `out`, which may be `x`, is contiguous, of their shape and `dtype`."""
        samples = self._converted(floating(x), "samples")
        if out is None:
            out = np.empty_like(samples)
        elif not (
            isinstance(out, np.ndarray)
            and (out.shape, out.dtype) == (samples.shape, self._dtype)
            and out.flags.carray
        ):
            raise ValueError(f"out must be a writable, contiguous array of {samples.size} {self._dtype}")
        self._stream.process(samples, out)
        return out

    def reset(self) -> None:
        """Forgets all samples so far."""
        self._stream.reset()

    @property
    def block(self) -> int:
        """The number of samples a call that it is planned for."""
        return self._block

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of its outputs."""
        return self._dtype

    @property
    def plan(self) -> str:
        """How it cuts the taps, and what computes each section."""
        return self._stream.describe()

    def __repr__(self) -> str:
        return f"<Convolver of {self._dtype} in blocks of {self._block}: {self.plan}>"

    def _converted(self, values: Array, name: str) -> Array:
        if values.ndim != 1:
            raise ValueError(f"{name} must have one dimension, not {values.ndim}")
        if values.dtype.kind == "c" and self._dtype.kind != "c":
            raise ValueError(f"complex {name} need a convolver with a complex dtype, not {self._dtype}")
        return np.ascontiguousarray(values, self._dtype)
