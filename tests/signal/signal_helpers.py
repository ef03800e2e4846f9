"""What the tests of apply, filter and spectrum share."""

import struct
from pathlib import Path

import numpy as np
import pytest

SPEECH = Path("/usr/share/sounds/alsa/Front_Center.wav")
needs_speech = pytest.mark.skipif(not SPEECH.exists(), reason="the recording comes with alsa-utils")


def noise(*shape, complex_values=False, seed=0):
    random = np.random.default_rng([seed, *shape])
    real = random.standard_normal(shape)
    return real + 1j * random.standard_normal(shape) if complex_values else real


def wav_bytes(integers, bits=16, rate=8000):
    """A PCM file of the given frames, made without libsndfile."""
    frames = np.asarray(integers, "<i4").reshape(len(integers), -1) + (128 if bits == 8 else 0)
    channels, width = frames.shape[1], bits // 8
    data = frames.astype("<i4").reshape(-1, 1).view(np.uint8)[:, :width].tobytes()
    form = struct.pack("<HHIIHH", 1, channels, rate, rate * channels * width, channels * width, bits)
    body = (
        b"WAVEfmt \x10\0\0\0" + form + b"data" + struct.pack("<I", len(data)) + data + b"\0" * (len(data) % 2)
    )
    return b"RIFF" + struct.pack("<I", len(body)) + body


def assert_close(actual, expected, tolerance=1e-12):
    """Relative to the largest expected value, and with no broadcasting."""
    expected = np.asarray(expected)
    assert actual.shape == expected.shape
    assert np.max(np.abs(actual - expected)) <= tolerance * np.max(np.abs(expected))


def peaks(work, *arguments):
    """Frequencies and amplitudes, strongest first."""
    rows = [line.split() for line in work.succeed("spectrum", *arguments).stdout.splitlines()[1:]]
    return np.array([row[-3:-1] for row in rows], float).T
