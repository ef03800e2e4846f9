"""Welch's average and the spectrogram against SciPy."""

import os
import resource
import subprocess

import numpy as np
import pytest
import scipy.signal
from signal_helpers import assert_close, noise, peaks

SETTINGS = [
    (False, "hann", 256, 0.5, False),
    (False, "hamming", 101, 0.75, "constant"),
    (True, "blackman", 64, 0, False),
    (True, "none", 33, 0.5, "constant"),
]


@pytest.mark.parametrize(("complex_values", "window", "length", "overlap", "detrend"), SETTINGS)
def test_against_scipy(work, complex_values, window, length, overlap, detrend):
    x = noise(1000, 2, complex_values=complex_values) + 1
    options = ["--rate", 500, "--window", window, "--segment", length, "--overlap", overlap]
    options += ["--detrend"] if detrend else []
    same = {"fs": 500, "window": "boxcar" if window == "none" else window, "nperseg": length, "axis": 0}
    same |= {"noverlap": int(overlap * length), "detrend": detrend, "return_onesided": not complex_values}

    hertz, density = scipy.signal.welch(x, **same)
    order = np.argsort(hertz)
    table = work.array("spectrum", x, "--welch", *options)
    assert_close(table[:, 0], hertz[order])
    assert_close(table[:, 1::2], density[order])

    hertz, times, density = scipy.signal.spectrogram(x, **same)
    table = work.array("spectrum", x, "--spectrogram", *options).reshape(len(times), len(hertz), 6)
    assert_close(table[:, 0, 0], times)
    assert_close(table[0, :, 1], hertz[order])
    assert_close(table[:, :, 2::2], density[order].transpose(2, 0, 1))


def test_the_list_gives_amplitudes(work):
    hertz, amplitudes = peaks(work, "tone:440.3:0.5+noise:0.1", "--welch", "--peaks", 1)
    assert (hertz[0], amplitudes[0]) == pytest.approx((440.3, 0.5), rel=2e-3)


def test_the_picture_of_a_long_chirp_follows_it(work):
    time = np.arange(40_000) / 8000
    chirp = np.cos(2 * np.pi * (500 + 300 * time) * time)
    drawn = work.plotted("spectrum", chirp, "--rate", 8000, "--spectrogram", "--segment", 64)
    levels = np.array(drawn["channels"][0]["levels"].split(), float).reshape(-1, 33)
    left, right, bottom, top = drawn["extent"]
    times = left + (np.arange(len(levels)) + 0.5) * (right - left) / len(levels)
    ridge = bottom + (levels.argmax(axis=1) + 0.5) * (top - bottom) / 33
    assert len(levels) == 625
    assert ridge == pytest.approx(500 + 600 * times, abs=70)
    work.succeed("spectrum", chirp[:4000], "--spectrogram", "--out", "picture.svg")
    assert "<image" in (work.folder / "picture.svg").read_text()


@pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="the sanitizer needs memory of its own")
def test_a_long_recording_is_averaged_in_little_memory(work, program):
    limit = 64 << 20
    with open(work.folder / "long.s8", "wb") as file:
        file.truncate(2**25 + 1)
    done = subprocess.run(
        [program, "spectrum", "long.s8"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (limit, limit)),
        cwd=work.folder,
        capture_output=True,
    )
    assert done.returncode == 0
    assert b"1023 segments of 65536 samples" in done.stderr
