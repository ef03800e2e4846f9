"""ducc0.fft, pocketfft's successor."""

import os
from collections.abc import Callable
from typing import Any

# Otherwise the first call starts a thread for each CPU, even in a problem for one.
os.environ["DUCC0_NUM_THREADS"] = "1"

import ducc0

Axes = tuple[int, ...]
# ducc's `inorm`: divide by nothing, by the root of the size, or by the size.
FORWARD = {"backward": 0, "ortho": 1}
INVERSE = {"forward": 0, "ortho": 1, "backward": 2}


def pool_of(workers: int) -> int:
    if ducc0.misc.thread_pool_size() != workers:
        ducc0.misc.resize_thread_pool(workers)
    return workers


def fft(x: Any, axes: Axes, norm: str, workers: int, out: Any) -> None:
    ducc0.fft.c2c(x, axes, True, FORWARD[norm], out, 1 if workers == 1 else pool_of(workers))


def ifft(x: Any, axes: Axes, norm: str, workers: int, out: Any) -> None:
    ducc0.fft.c2c(x, axes, False, INVERSE[norm], out, 1 if workers == 1 else pool_of(workers))


def rfft(x: Any, axes: Axes, norm: str, workers: int, out: Any) -> None:
    ducc0.fft.r2c(x, axes, True, FORWARD[norm], out, 1 if workers == 1 else pool_of(workers))


def irfft(x: Any, s: Axes, axes: Axes, norm: str, workers: int, out: Any) -> None:
    ducc0.fft.c2r(x, axes, s[-1], False, INVERSE[norm], out, 1 if workers == 1 else pool_of(workers))


def trig(function: Callable[..., Any]) -> Callable[..., None]:
    def transform(x: Any, type: int, axes: Axes, norm: str, workers: int, out: Any) -> None:
        function(x, type, axes, FORWARD[norm], out, 1 if workers == 1 else pool_of(workers))

    return transform


__version__ = ducc0.__version__
TRIG = {name + type: trig(getattr(ducc0.fft, name)) for name in ("dct", "dst") for type in "1234"}
KERNELS = {"ducc": {"fft": fft, "ifft": ifft, "rfft": rfft, "irfft": irfft, **TRIG}}
