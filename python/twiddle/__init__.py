"""Twiddle's kernels: SciPy's transforms in `twiddle.fft`, convolution, and operation counts."""

from . import _core, fft
from ._cache import CacheInfo, cache_info, clear_cache
from ._convolve import convolve
from ._core import Unsupported
from ._kernels import Kernel, OperationCount, count_operations, kernels, use_kernel

__version__ = _core.version
__all__ = [
    "CacheInfo",
    "Kernel",
    "OperationCount",
    "Unsupported",
    "cache_info",
    "clear_cache",
    "convolve",
    "count_operations",
    "fft",
    "kernels",
    "use_kernel",
]
