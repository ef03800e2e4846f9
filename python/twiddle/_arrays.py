"""Any input as an array that the library can read."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

COMPLEX_OF: dict[str, type] = {"f": np.complex64, "d": np.complex128, "F": np.complex64, "D": np.complex128}
REAL_OF: dict[str, type] = {"F": np.float32, "D": np.float64}


def floating(values: ArrayLike) -> Array:
    """Aligned, native floats or doubles, by SciPy's rules: halves become floats, and integers doubles."""
    x = np.asarray(values)
    dtype = x.dtype
    code = dtype.char
    if code in "fdFD":
        return x if dtype.isnative and x.flags.aligned else x.astype(code)
    if code in "gG":
        raise NotImplementedError("Twiddle has no long double; convert to float64 or complex128")
    return x.astype(np.float32 if code == "e" else np.float64)
