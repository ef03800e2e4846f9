"""Listing, choosing and counting kernels."""

import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from . import _core
from ._convolve import Mode

chosen_kernel = ContextVar("twiddle_kernel", default="")


@dataclass(frozen=True)
class Kernel:
    """One algorithm. Kernels for different kinds may share a name."""

    name: str
    summary: str
    kinds: tuple[str, ...]
    countable: bool


@dataclass(frozen=True)
class OperationCount:
    """The real arithmetic of one execution. `formula` is the literature's total, with L = log2 N, if any."""

    adds: int
    muls: int
    plan: str
    formula: str | None

    @property
    def total(self) -> int:
        return self.adds + self.muls


def kernels(kind: str | None = None) -> list[Kernel]:
    """The kernels, or those for one kind, such as "fft", "irfft", "dct2" or "conv"."""
    found = [
        Kernel(name, summary, tuple(kinds), countable)
        for name, summary, kinds, countable in _core.kernels()
        if kinds and (kind is None or kind in kinds)
    ]
    if not found:
        known = dict.fromkeys(each for kernel in kernels() for each in kernel.kinds)
        raise ValueError(f"unknown kind {kind!r}; there are {', '.join(known)}")
    return found


@contextmanager
def use_kernel(name: str) -> Iterator[None]:
    """Within the block, and in this thread, `twiddle.fft` computes with the kernel of that name.

    A transform that the kernel declines raises `Unsupported`.
    """
    known = dict.fromkeys(kernel.name for kernel in kernels() if kernel.kinds != ("conv",))
    if name not in known:
        raise _core.Unsupported(f"no kernel for transforms is named {name!r}; there are {', '.join(known)}")
    token = chosen_kernel.set(name)
    try:
        yield
    finally:
        chosen_kernel.reset(token)


def count_operations(
    kind: str, shape: int | Sequence[int], kernel: str, *, taps: int = 0, mode: Mode = "full"
) -> OperationCount:
    """Runs a kernel on a scalar that counts, and returns what it did. `taps` and `mode` are for "conv".

    Planning is free. Raises `Unsupported` if the kernel declines or is not `countable`.
    """
    lengths = tuple(operator.index(n) for n in np.atleast_1d(shape))
    if any(n < 1 for n in lengths) or taps < 0:
        raise ValueError(f"sizes must be positive, not {shape if taps >= 0 else taps}")
    adds, muls, plan, formula = _core.count(kind, lengths, taps, mode, kernel)
    return OperationCount(adds, muls, plan, formula or None)
