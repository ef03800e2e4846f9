"""The files in samples/, which are made after those of instruments and design tools.

A signal is 200 samples at 1000 Hz of a 50 Hz sine. A second channel is 120 Hz at 0.5, and complex data
is at -50 Hz.
"""

from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat
from signal_helpers import assert_close, peaks

SAMPLES = Path(__file__).parent / "samples"
TIME = np.arange(200) / 1000
SINE = np.sin(2 * np.pi * 50 * TIME)
BOTH = np.column_stack([SINE, 0.5 * np.sin(2 * np.pi * 120 * TIME)])
ROTATION = np.exp(-2j * np.pi * 50 * TIME)
TAPS = np.array([1, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1])

WITH_RATE = {
    "time_column.csv": SINE,
    "sox.dat": SINE,
    "two_header_rows.csv": BOTH,
    "rigol_start_increment.csv": SINE,
    "tek_side_metadata.csv": SINE,
    "labview.lvm": SINE,
    "dated_rows_metadata.csv": SINE,
    "dated_rows_metadata_header.csv": SINE,
    "footer.csv": SINE,
    "rate_in_comment.txt": SINE,
    "time_no_header.csv --time 1": SINE,
    "spice_stepped.txt --part 1": SINE,
    "spice_stepped.txt --part 2": SINE / 2,
    "octave_two_variables.txt": SINE,
    "audacity_alternate.txt": BOTH,
    "iq.sigmf-meta": ROTATION,
    "iq.sigmf-data": ROTATION,
    "iq_stereo.wav --iq": ROTATION / 2,
    "mat4_pico.mat": SINE,
    "mat5_x_then_fs.mat": SINE,
}
WITHOUT_RATE = {
    "pandas_index.csv": SINE,
    "np_print.txt": SINE[:40],
    "list_indented.json": SINE,
    "octave_complex.txt": ROTATION,
    "iq_columns.csv": ROTATION,
    "iq.cf32": ROTATION,
    "iq.cs16": ROTATION / 2,
    "channels_first.npy --transpose": BOTH,
    "mat4_dt_x.mat": SINE,
    "mat5_column.mat": SINE,
    "mat5_row.mat": SINE,
    "mat5_compressed.mat": SINE,
    "mat5_complex.mat": ROTATION,
    "mat5_int16.mat": loadmat(SAMPLES / "mat5_int16.mat")["x"][0],
}


@pytest.mark.parametrize(
    ("arguments", "expected"), (WITH_RATE | WITHOUT_RATE).items(), ids=WITH_RATE | WITHOUT_RATE
)
def test_samples_and_rate(work, arguments, expected):
    name, *options = arguments.split()
    assert_close(work.read(SAMPLES / name, *options), expected, 1e-4)
    frequency = (50 if arguments in WITH_RATE else 0.05) * (-1 if np.iscomplexobj(expected) else 1)
    assert peaks(work, SAMPLES / name, *options)[0, 0] == pytest.approx(frequency, rel=1e-4)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("taps_*")), ids=lambda path: path.name)
def test_taps(work, path):
    assert_close(work.read(path), TAPS if path.suffix == ".coe" else TAPS / 42, 1e-5)


def test_one_line_says_what_was_understood(work):
    (line,) = work.succeed("spectrum", SAMPLES / "footer.csv").stderr.splitlines()
    assert all(
        words in line for words in ("200 samples at 1000 Hz", "column 1 ('t') is the time", "End of data")
    )


def test_a_first_column_that_merely_rises_is_kept_with_a_word(work):
    assert_close(work.read(SAMPLES / "time_no_header.csv"), np.column_stack([TIME, SINE]), 1e-5)
    assert "looks like time" in work.last.stderr and "--time 1" in work.last.stderr


@pytest.mark.parametrize(("name", "step"), [("spice_uneven.txt", "0.002 s"), ("logger_gap.csv", "0.091 s")])
def test_uneven_times(work, name, step):
    refusal = work.error("spectrum", SAMPLES / name)
    assert f"a step of {step}" in refusal and "--interpolate" in refusal
    time, values = np.loadtxt(SAMPLES / name, skiprows=1, delimiter="," if "csv" in name else None).T
    even = np.arange(time[0], time[-1] + 1e-9, time[1] - time[0])
    assert_close(work.read(SAMPLES / name, "--interpolate"), np.interp(even, time, values))
    assert "interpolated" in work.last.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [("spice_stepped.txt", "--part"), ("audacity_db.txt", "in dB"), ("audacity_db_index.txt", "in dB")],
)
def test_refusals(work, name, cause):
    assert cause in work.error("spectrum", SAMPLES / name)


def test_unsigned_bytes_have_their_zero_in_the_middle(work):
    codes = np.fromfile(SAMPLES / "iq.cu8", np.uint8)
    assert_close(work.read(SAMPLES / "iq.cu8"), ((codes - 127.5) / 127.5).view(complex))


@pytest.mark.parametrize("name", ["iq_taken_for_mp3.cs16", "iq_taken_for_utf16.cs16"])
def test_raw_samples_pass_for_nothing_else(work, name):
    expected = (np.fromfile(SAMPLES / name, "<i2") / 32768).view(complex)
    assert np.array_equal(work.read(SAMPLES / name), expected)
    nameless = (SAMPLES / name).read_bytes()
    assert np.array_equal(work.read(nameless, "--raw", "cs16"), expected)
    (refusal,) = work.error("spectrum", nameless).splitlines()
    assert "--raw" in refusal and refusal.isascii() and "\\x" not in refusal


@pytest.mark.parametrize("name", ["vbr_no_xing.mp3", "cbr_no_xing.mp3"])
def test_mp3_without_a_declared_length(work, name):
    tagged = b"ID3\3\0\0\0\0\1\0" + bytes(128) + (SAMPLES / name).read_bytes() + b"TAG" + bytes(125)
    for source in (SAMPLES / name, tagged):
        assert 3 * 44100 <= len(work.read(source)) <= 3 * 44100 + 2 * 1152
        assert work.last.stderr == ""


def test_kernels_are_checked_on_the_samples_and_not_on_their_times(work):
    outcome = work.succeed("check", "fft:16", "--kernels", "direct", "--input", SAMPLES / "logger_gap.csv")
    assert "is the time" in outcome.stderr and "uneven" in outcome.stderr
    assert "first of 2 columns" not in outcome.stderr
