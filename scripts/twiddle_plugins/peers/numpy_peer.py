"""numpy.fft, which is pocketfft."""

import numpy as np

__version__ = np.__version__
# The functions for one axis come first, because they spend less on their arguments.
KERNELS = {
    "numpy": {
        kind: [getattr(np.fft, kind + end) for end in ("", "n")] for kind in ("fft", "ifft", "rfft", "irfft")
    }
}
