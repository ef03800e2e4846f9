"""scipy.fft, which is pocketfft."""

import scipy.fft

__version__ = scipy.__version__
KINDS = ["fft", "ifft", "rfft", "irfft", *(name + type for name in ("dct", "dst") for type in "1234")]
# The functions for one axis come first, because they spend less on their arguments.
KERNELS = {
    "scipy": {kind: [getattr(scipy.fft, kind.rstrip("1234") + end) for end in ("", "n")] for kind in KINDS}
}
