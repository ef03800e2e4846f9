"""The cosine and sine transforms, with the signatures of scipy.fft."""

from numpy.typing import ArrayLike

from .._arrays import Array
from ._arguments import Integers, Norm, along_axes, along_axis
from ._compute import trig
from ._shortcut import with_shortcut


@with_shortcut("dct2")
def dct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The discrete cosine transform of `type` 1 to 4, along `axis`."""
    return trig("dct", type, along_axis(x, n, axis), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("idct2")
def idct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the discrete cosine transform of `type` 1 to 4, along `axis`."""
    return trig("idct", type, along_axis(x, n, axis), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("dst2")
def dst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The discrete sine transform of `type` 1 to 4, along `axis`."""
    return trig("dst", type, along_axis(x, n, axis), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("idst2")
def idst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the discrete sine transform of `type` 1 to 4, along `axis`."""
    return trig("idst", type, along_axis(x, n, axis), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("dct2", axes=None)
def dctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    orthogonalize: bool | None = None,
) -> Array:
    """The discrete cosine transform of `type` 1 to 4, along `axes`, by default all."""
    return trig("dct", type, along_axes(x, s, axes), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("idct2", axes=None)
def idctn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the discrete cosine transform of `type` 1 to 4, along `axes`, by default all."""
    return trig("idct", type, along_axes(x, s, axes), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("dst2", axes=None)
def dstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The discrete sine transform of `type` 1 to 4, along `axes`, by default all."""
    return trig("dst", type, along_axes(x, s, axes), norm, overwrite_x, workers, orthogonalize)


@with_shortcut("idst2", axes=None)
def idstn(
    x: ArrayLike,
    type: int = 2,
    s: Integers = None,
    axes: Integers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of the discrete sine transform of `type` 1 to 4, along `axes`, by default all."""
    return trig("idst", type, along_axes(x, s, axes), norm, overwrite_x, workers, orthogonalize)
