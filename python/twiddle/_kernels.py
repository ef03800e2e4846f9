"""Listing, choosing and counting kernels."""

import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from . import _core
from ._convolve import Mode

Subject = Literal["signal", "image", "stream"]

chosen_kernel = ContextVar("twiddle_kernel", default="")


@dataclass(frozen=True)
class Kernel:
    """One algorithm. Kernels for different kinds or subjects may share a name."""

    name: str
    summary: str
    kinds: tuple[str, ...]
    countable: bool
    subject: Subject = "signal"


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


def kernels(kind: str | None = None, subject: Subject = "signal") -> list[Kernel]:
    """The kernels, or those for one kind, such as "fft", "irfft", "dct2" or "conv".

    The "conv" of an image, and that of a stream, have kernels of their own.
    """
    if subject not in get_args(Subject):
        raise ValueError(f"unknown subject {subject!r}; there are {', '.join(get_args(Subject))}")
    found = [
        Kernel(name, summary, tuple(kinds), countable, its_subject)
        for name, summary, kinds, countable, its_subject in _core.kernels()
        if kinds and its_subject == subject and (kind is None or kind in kinds)
    ]
    if not found and kind is not None:
        known = dict.fromkeys(each for kernel in kernels(None, subject) for each in kernel.kinds)
        raise ValueError(f"unknown kind {kind!r} for the subject {subject!r}; there are {', '.join(known)}")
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
    kind: str,
    shape: int | Sequence[int],
    kernel: str,
    *,
    taps: int | Sequence[int] = 0,
    mode: Mode = "full",
    block: int = 0,
) -> OperationCount:
    """Runs a kernel on a scalar that counts, and returns what it did.

    `taps`, `mode` and `block` are for "conv". An image has two lengths of taps, and a stream has a `block`.
    Planning is free. Raises `Unsupported` if the kernel declines or is not `countable`.
    """
    lengths, tap_lengths = (tuple(operator.index(n) for n in np.atleast_1d(each)) for each in (shape, taps))
    for given, sizes, least in ((shape, lengths, 1), (taps, tap_lengths, 0), (block, (block,), 0)):
        if any(n < least for n in sizes):
            raise ValueError(f"sizes must be positive, not {given}")
    adds, muls, plan, formula = _core.count(kind, lengths, tap_lengths, block, mode, kernel)
    return OperationCount(adds, muls, plan, formula or None)
