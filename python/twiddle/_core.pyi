from typing import Any

from numpy.typing import NDArray

version: str
max_rank: int

class Unsupported(ValueError): ...

# Returns False, having done nothing, if the strides of `x` are not whole values. Both arrays are aligned, and
# are the same or apart. An empty `kernel` is the default.
def transform(
    kind: str,
    x: NDArray[Any],
    out: NDArray[Any],
    axes: tuple[int, ...],
    scaling: str,
    workers: int,
    kernel: str,
    /,
) -> bool: ...
def convolved_length(n: int, taps: int, mode: str, /) -> int: ...
def convolve(x: NDArray[Any], taps: NDArray[Any], out: NDArray[Any], mode: str, kernel: str, /) -> None: ...
def kernels() -> list[tuple[str, str, list[str], bool]]: ...
def count(
    kind: str, shape: tuple[int, ...], taps: int, mode: str, kernel: str, /
) -> tuple[int, int, str, str]: ...
def cache_info() -> tuple[int, int, int, int]: ...
def clear_cache() -> None: ...
