"""`filter` against SciPy and NumPy."""

import os
import re
import resource
import struct
import subprocess

import numpy as np
import pytest
import scipy.fft
import scipy.signal
from scipy.io import wavfile
from signal_helpers import SPEECH, assert_close, needs_speech, noise, wav_bytes


@pytest.mark.parametrize("x", [noise(100, 2), noise(101, 1), noise(100, 2, complex_values=True)])
def test_bands_zero_their_bins(work, x):
    hertz = abs(scipy.fft.fftfreq(len(x)) * 100).round(9)[:, None]
    for options, passed in [
        (["--lowpass", 20], hertz <= 20),
        (["--highpass", 20], hertz > 20),
        (["--highpass", 0, "--lowpass", 30.5], (hertz > 0) & (hertz <= 30.5)),
    ]:
        expected = scipy.fft.ifft(scipy.fft.fft(x, axis=0) * passed, axis=0).squeeze()
        assert_close(work.array("filter", x, "--rate", 100, *options), expected)


@needs_speech
def test_low_plus_high_is_the_speech(work):
    rate, speech = wavfile.read(SPEECH)
    exact = [work.array("filter", SPEECH, option, 1000) for option in ("--lowpass", "--highpass")]
    assert_close(sum(exact), speech / 32768)
    for option, part in zip(("--lowpass", "--highpass"), exact, strict=True):
        work.succeed("filter", SPEECH, option, 1000, "--out", "part.wav")
        written_rate, written = wavfile.read(work.folder / "part.wav")
        assert (written_rate, written.dtype) == (rate, np.int16)
        assert np.array_equal(written, np.rint(part * 32768))


@pytest.mark.parametrize(
    ("n", "count"), [(1, 1), (3, 10), (1000, 8), (65536, 5), (140_000, 301), (90_000, 20_000)]
)
def test_streamed_taps(work, n, count):
    x, taps = noise(n, 2), noise(count)
    full = scipy.signal.fftconvolve(x, taps[:, None], axes=0)
    if n == 1:
        x, full = x[0], x[0] * taps
    assert_close(work.array("filter", x, "--taps", taps), full[: len(x)])
    assert_close(
        work.array("filter", x, "--taps", taps, "--mode", "same"), full[(count - 1) // 2 :][: len(x)]
    )
    assert_close(work.array("filter", x, "--taps", taps, "--mode", "full"), full)


@pytest.mark.parametrize("kernel", ["non-uniform", "overlap-add"])
def test_taps_by_a_kernel_for_streams_or_for_signals(work, kernel):
    x, taps = noise(65536 + 9), noise(30)
    filtered = work.array("filter", x, "--taps", taps, "--mode", "full", "--kernel", kernel)
    assert_close(filtered, np.convolve(x, taps))


def test_complex_taps_and_taps_for_each_channel(work):
    x, taps = noise(70_000), noise(4, 2, complex_values=True)
    expected = np.column_stack([scipy.signal.lfilter(column, 1, x) for column in taps.T])
    assert_close(work.array("filter", x, "--taps", taps), expected)


@pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="the sanitizer needs memory of its own")
def test_streaming_needs_less_memory_than_the_recording(work, program):
    frames, limit = 20_000_000, 64 << 20
    with open(work.folder / "long.wav", "wb") as file:
        file.write(
            b"RIFF" + struct.pack("<I", 36 + frames) + wav_bytes([0], 8)[8:40] + struct.pack("<I", frames)
        )
        file.truncate(44 + frames)
    np.savetxt(work.folder / "taps.txt", np.hanning(255) / 200)

    def run(*options):
        return subprocess.run(
            [program, "filter", "long.wav", *options, "--out", "out.wav"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (limit, limit)),
            cwd=work.folder,
        ).returncode

    assert run("--lowpass", "1000") == 2
    assert run("--taps", "taps.txt") == 0
    assert (work.folder / "out.wav").stat().st_size == 44 + frames


@pytest.mark.parametrize(("n", "m"), [(20, 30), (20, 31), (21, 30), (30, 20), (31, 20), (30, 21), (8, 8)])
def test_resampling(work, n, m):
    for x in (noise(n, 2), noise(n, complex_values=True)):
        assert_close(work.array("filter", x, "--rate", n, "--resample", m), scipy.signal.resample(x, m))


def test_filters_combine_and_audio_keeps_its_form(work):
    x = np.rint(1000 * noise(800, 2))
    work.succeed("filter", wav_bytes(x), "--taps", b"0.5 0.25", "--resample", 6000, "--out", "out.wav")
    rate, written = wavfile.read(work.folder / "out.wav")
    assert (rate, written.dtype) == (6000, np.int16)
    assert np.array_equal(
        written, np.rint(scipy.signal.resample(scipy.signal.lfilter([0.5, 0.25], 1, x, 0), 600))
    )


def coder(transform, n, block):
    """The analysis and synthesis of n samples, in blocks that divide n."""
    if transform == "dft":
        return (
            lambda x: scipy.fft.rfft(x.reshape(-1, block)).ravel(),
            lambda c: scipy.fft.irfft(c.reshape(n // block, -1), block).ravel(),
        )
    if transform == "dct":
        matrix = np.kron(np.eye(n // block), scipy.fft.dct(np.eye(block), axis=0, norm="ortho"))
    else:
        time = np.arange(2 * block) + 0.5
        basis = np.cos(np.pi / block * np.outer(np.arange(block) + 0.5, time + block / 2))
        basis *= np.sqrt(2 / block) * np.sin(np.pi * time / (2 * block))
        shifted = [np.pad(basis, [(0, 0), (start, n - start)]) for start in range(0, n + 1, block)]
        matrix = np.vstack(shifted)[:, block:-block]
    return lambda x: matrix @ x, lambda c: matrix.T @ c


@pytest.mark.parametrize(
    ("transform", "block"), [("dft", 96), ("dft", 16), ("dct", 96), ("dct", 16), ("mdct", 16)]
)
def test_compression(work, transform, block):
    x = noise(96)
    analyse, synthesise = coder(transform, len(x), block)
    coefficients = analyse(x)
    kept = np.where(
        abs(coefficients) >= np.sort(abs(coefficients))[-round(0.2 * len(coefficients))], coefficients, 0
    )
    step = max(abs(coefficients.real).max(), abs(coefficients.imag).max()) / 7
    options = ["--transform", transform] + (["--block", block] if block < len(x) else [])
    for change, altered in [
        (["--keep", 0.2], kept),
        (["--quantize", 4], np.round(coefficients / step) * step),
    ]:
        expected = synthesise(altered)
        assert_close(work.array("filter", x, *change, *options), expected)
        snr = float(re.search(r"signal-to-noise ratio (\S+) dB", work.last.stdout)[1])
        assert snr == pytest.approx(10 * np.log10(np.sum(x**2) / np.sum((x - expected) ** 2)), abs=0.006)


@pytest.mark.parametrize("transform", ["dft", "dct", "mdct"])
def test_keeping_everything_changes_nothing(work, transform):
    for blocks in ([], ["--block", 15]):
        assert_close(
            work.array("filter", noise(1001, 2), "--keep", 1, "--transform", transform, *blocks),
            noise(1001, 2),
        )


@pytest.mark.parametrize(("transform", "block"), [("dct", 96), ("mdct", 16)])
def test_a_threshold_is_on_the_orthonormal_scale(work, transform, block):
    analyse, synthesise = coder(transform, 96, block)
    coefficients = analyse(noise(96))
    found = work.array("filter", noise(96), "--threshold", 0.8, "--transform", transform, "--block", block)
    assert_close(found, synthesise(np.where(abs(coefficients) >= 0.8, coefficients, 0)))


def test_a_triangular_taper_gives_the_mean_of_the_partial_sums(work):
    x = np.repeat([1.0, -1.0], 50)
    bins = scipy.fft.rfft(x)
    mean = np.mean([scipy.fft.irfft(bins[: k + 1], 100) for k in range(11)], axis=0)
    options = ["--rate", 100, "--taper", "triangular"]
    assert_close(work.array("filter", x, "--lowpass", 10.5, *options), mean)
    assert_close(work.array("filter", x, "--highpass", 10.5, *options), x - mean)


def test_normalising_scales_all_channels_alike(work):
    for x in (noise(50, 2), noise(50, complex_values=True)):
        assert_close(work.array("filter", x, "--taps", b"3", "--normalize"), x / abs(x).max())
    assert work.array("filter", b"0 0", "--normalize").tolist() == [0, 0]


def test_recursive_filters(work):
    b, a = scipy.signal.butter(4, 0.2)
    x = noise(70_000)
    assert_close(
        work.array("filter", x, "--taps", 2 * b, "--denominator", 2 * a), scipy.signal.lfilter(b, a, x)
    )
    assert work.last.stderr == ""
    x, pole = noise(50, 2), np.array([1, 0.5 - 0.7j])
    assert_close(work.array("filter", x, "--denominator", pole), scipy.signal.lfilter([1], pole, x, axis=0))
    both = f"b = {b.tolist()}\na = {a.tolist()}\n".encode()
    found = work.array(
        "filter", x, "--taps", both, "--taps-column", "b", "--denominator", both, "--denominator-column", "a"
    )
    assert_close(found, scipy.signal.lfilter(b, a, x, axis=0))


def test_instability_is_told_by_the_poles(work):
    for seed in range(10):
        poles = 0.55 * noise(3, complex_values=True, seed=seed)
        outcome = work.succeed("filter", b"1 0", "--denominator", np.poly(poles))
        assert ("not stable" in outcome.stderr) == (abs(poles).max() >= 1)


def test_the_picture_shows_the_ringing(work):
    drawn = work.plotted("filter", "square:20", "--rate", 8000, "--lowpass", 400)
    for view in drawn["rows"][0]["views"]:
        assert max(view["before"]["y"]) == 1
        assert max(view["after"]["y"]) == pytest.approx(1.179, abs=0.005)
    work.succeed("filter", b"0 1 0 -1", "--rate", 4, "--resample", 32, "--out", "plot.svg")
    assert all(word in (work.folder / "plot.svg").read_text() for word in ("before", "after", "time (s)"))


def test_the_ratio_stays_out_of_piped_samples(work):
    outcome = work.succeed("filter", b"0 0", "--quantize", 8)
    assert outcome.stdout == "0\n0\n"
    assert "ratio infinite" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["noise"], "give a filter"),
        ([b"1 2", "--lowpass", 1], "--rate"),
        (["noise", "--lowpass", 30000], "half the sample rate"),
        (["noise", "--lowpass", 100, "--highpass", 200], "nothing lies"),
        (["noise", "--keep", 10], "fraction"),
        (["noise", "--keep", 0.5, "--block", 2**24 + 1], "--block takes"),
        (["noise", "--quantize", 1], "2 to 32"),
        (["noise", "--keep", 0.5, "--transform", "wavelet"], "dft, dct, mdct"),
        (["noise", "--lowpass", 100, "--mode", "same"], "need --taps"),
        (["noise", "--denominator", b"0 1"], "first tap"),
        (["noise", "--denominator", b"1 2"], "without bound"),
        (["noise", "--taps", b"1", "--denominator", b"1", "--mode", "same"], "only the --mode causal"),
        (["noise", "--keep", 1, "--taper", "triangular"], "--taper needs"),
        (["noise", "--lowpass", 9, "--zoom", "2:3", "--out", "x.png"], "outside the signal"),
        (["noise", "--resample", 1e12], "above the limit"),
        (["noise", "--resample", 0.1], "no sample"),
    ],
)
def test_bad_options(work, arguments, cause):
    assert cause in work.error("filter", *arguments)
