"""Radix 2, as in the textbook."""

import numpy as np


def fft(x: np.ndarray) -> np.ndarray:
    if len(x) == 1:
        return x
    if len(x) % 2:
        raise NotImplementedError("needs a power of two")
    even, odd = fft(x[::2]), fft(x[1::2]) * np.exp(-2j * np.pi * np.arange(len(x) // 2) / len(x))
    return np.concatenate([even + odd, even - odd])


KERNELS = {"halving": {"fft": fft}}
