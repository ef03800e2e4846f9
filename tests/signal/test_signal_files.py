"""Audio, .npy and text files: round trips, damaged input, and output that is whole or absent."""

import csv
import io
import os
import resource
import struct
import subprocess

import numpy as np
import pytest
from scipy.io import wavfile
from signal_helpers import assert_close, noise, wav_bytes


def npy_bytes(array, version=None):
    file = io.BytesIO()
    np.lib.format.write_array(file, array, version)
    return file.getvalue()


def npy_header(shape):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return file.getvalue()


@pytest.mark.parametrize(
    "kind", ["b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "c8", "c16"]
)
def test_npy_types_and_orders(work, kind):
    values = 30 * noise(5, 3, complex_values=kind[0] == "c")
    for byte_order, order, version in [("<", "C", (1, 0)), (">", "F", (2, 0))]:
        array = (abs(values) if kind[0] == "u" else values).astype(byte_order + kind, order=order)
        assert np.array_equal(work.read(npy_bytes(array, version)), array)
    assert np.array_equal(work.read("-", "--column", 2, input=npy_bytes(array, (3, 0))), array[:, 1])


def test_a_single_npy_row_is_one_signal_and_a_wide_array_is_doubted(work):
    assert np.array_equal(work.read(noise(1, 40)), noise(1, 40)[0])
    assert np.array_equal(work.read(noise(2, 40)), noise(2, 40))
    assert "40 channels of 2 samples" in work.last.stderr


@pytest.mark.parametrize("bits", [8, 16, 24, 32])
def test_audio_passes_through_bit_for_bit(work, bits):
    full = 2 ** (bits - 1)
    integers = np.vstack([np.random.default_rng(bits).integers(-full, full, (99, 3)), [-full, full - 1, 0]])
    original = wav_bytes(integers, bits, rate=11025)
    assert np.array_equal(work.read("-", input=original), integers / full)
    for between in ["wav", "aiff", "w64"] + (["flac"] if bits < 32 else []):
        work.succeed(*work.copying(original), "--out", f"between.{between}")
        assert work.succeed(*work.copying(f"between.{between}"), "--out", "out.wav").stderr == ""
        assert (work.folder / "out.wav").read_bytes() == original


def test_a_lost_depth_is_reported(work):
    assert "24 bit" in work.succeed(*work.copying(wav_bytes([1, 2], 32)), "--out", "out.flac").stderr


@pytest.mark.parametrize("extension", ["ogg", "opus", "mp3"])
def test_lossy_audio_is_read_whole_and_not_called_damaged(work, extension):
    tone = work.read("tone:440:0.5")
    work.succeed("filter", "tone:440:0.5", "--lowpass", 1000, "--out", f"tone.{extension}")
    assert_close(work.read(f"tone.{extension}")[1000:-1000], tone[1000:-1000], 0.2)
    assert work.last.stderr == ""


def test_numbers_become_floating_point_audio(work):
    assert "--rate" in work.error(*work.copying(b"0.5 3"), "--out", "out.wav")
    assert "complex" in work.error("apply", "fft", "noise", "--out", "out.wav")
    outcome = work.succeed(*work.copying(b"0.5 3"), "--rate", 8000, "--out", "out.wav")
    assert "would clip 1 of 2" in outcome.stderr
    assert work.read("out.wav").tolist() == [0.5, 3]


def test_clipping_saturates_and_is_reported(work):
    outcome = work.succeed("filter", wav_bytes([100, 20000, -20000]), "--taps", b"2", "--out", "out.wav")
    assert "clipped 2 of 3 samples" in outcome.stderr
    assert wavfile.read(work.folder / "out.wav")[1].tolist() == [200, 32767, -32768]


@pytest.mark.parametrize("extension", ["txt", "csv", "tsv"])
def test_text_round_trips(work, extension):
    wide = noise(50, 2) * 10.0 ** np.arange(-300, 300, 12)[:, None]
    for values in (
        wide,
        np.array([[1, 5], [2, 25]]),
        noise(5, complex_values=True),
        noise(5, 2, complex_values=True),
    ):
        work.succeed(*work.copying(values), "--out", f"out.{extension}")
        assert np.array_equal(work.read(f"out.{extension}"), values)


def test_numpy_reads_standard_output(work):
    values = noise(5, 2, complex_values=True)
    assert np.array_equal(
        np.loadtxt(work.succeed(*work.copying(values)).stdout.splitlines(), complex), values
    )


def test_names_stay_text(work):
    work.succeed(*work.copying(b'"=A1+1","a,""b""",plain\n1,2,3\n4,5,6\n'), "--out", "out.csv")
    header = next(csv.reader((work.folder / "out.csv").read_text().splitlines()))
    assert header == ["_=A1+1", 'a,"b"', "plain"]


DAMAGED = {
    "empty": (b"", "it is empty"),
    "binary": (bytes(range(256)), "not text, a .npy array or readable audio"),
    "archive": (b"PK\x03\x04rest", "archive"),
    "npy cut in the header": (npy_bytes(noise(4))[:40], "truncated"),
    "npy cut in the data": (npy_bytes(noise(4))[:-1], "declares 4 x 1 values, and it holds 3"),
    "npy that claims terabytes": (npy_header((10**12,)) + bytes(8), "truncated"),
    "npy whose size overflows": (npy_header((2**32, 2**32)) + bytes(8), "truncated"),
    "npy of negative size": (npy_header((-1,)) + bytes(8), "bad shape"),
    "npy without values": (npy_header((0, 10**12)), "no samples"),
    "npy in three dimensions": (npy_bytes(noise(2, 2, 2)), "3 dimensions"),
    "npy of objects": (npy_bytes(np.array([None])), "element type '|O'"),
    "npy of records": (npy_bytes(np.zeros(2, "f8,f8")), "structured"),
    "npy with a NaN": (npy_bytes(np.array([1, np.nan])), "sample 2 of column 1"),
    "wav cut in the header": (wav_bytes([1, 2])[:30], "readable audio"),
    "wav without samples": (wav_bytes([1, 2])[:44], "no samples"),
}


@pytest.mark.parametrize(("contents", "cause"), DAMAGED.values(), ids=DAMAGED)
def test_damaged_files(work, contents, cause):
    assert cause in work.error("spectrum", contents)


def test_sources_that_are_no_files(work):
    assert "No such file" in work.error("apply", "fft", "absent.wav")
    assert "folder" in work.error("apply", "fft", ".")
    assert "device" in work.error("apply", "fft", "/dev/zero")
    assert "standard input: it is empty" in work.error("apply", "fft", "-")


@pytest.mark.parametrize(
    "start",
    [b"1\n" * 4096, npy_header((2**30,)), wav_bytes([0] * 8)[:40] + struct.pack("<I", 2**32 - 2)],
    ids=["text", "npy", "wav"],
)
def test_oversized_files(work, start):
    (work.folder / "huge").write_bytes(start)
    os.truncate(work.folder / "huge", 2**32 if start.startswith(b"RIFF") else 2**33 + 128)
    assert "above the limit" in work.error("apply", "fft", "huge")


@pytest.mark.parametrize("declared", [100, 4000, 2**32 - 16])
def test_a_wav_header_that_lies(work, declared):
    honest = wav_bytes(np.arange(1000))
    samples = work.read(honest[:40] + struct.pack("<I", declared) + honest[44:])
    assert np.array_equal(samples * 32768, np.arange(min(1000, declared // 2)))
    assert "truncated or damaged" in work.last.stderr


@pytest.mark.parametrize("extension", ["wav", "aiff", "au", "w64", "rf64", "caf", "flac", "ogg"])
def test_truncated_audio_is_never_silent(work, extension):
    work.succeed(*work.copying(wav_bytes(3000 * noise(40000))), "--out", f"whole.{extension}")
    assert work.succeed("spectrum", f"whole.{extension}").stderr == ""
    whole = (work.folder / f"whole.{extension}").read_bytes()
    assert "twiddle: in1: " in work.run("spectrum", whole[: len(whole) * 2 // 3]).stderr


def test_an_existing_output_survives_a_failure_in_mid_stream(work):
    samples = np.zeros(200_000, np.float32)
    samples[-1] = np.nan
    wavfile.write(work.folder / "in.wav", 8000, samples)
    (work.folder / "out.wav").write_text("precious")
    assert "sample 200000" in work.error("filter", "in.wav", "--taps", "in.wav", "--out", "out.wav")
    assert "sample 200000" in work.error("filter", "in.wav", "--taps", b"1", "--out", "out.wav")
    assert (work.folder / "out.wav").read_text() == "precious"
    assert sorted(os.listdir(work.folder)) == ["in.wav", "in3", "out.wav"]


@pytest.mark.parametrize("extension", ["txt", "npy", "wav", "flac", "ogg"])
def test_an_existing_output_survives_a_full_disk(work, program, extension):
    out = work.folder / f"out.{extension}"
    arguments = [*work.copying("noise:0.5"), "--samples", "3000", "--out", out]
    work.succeed(*arguments)
    room = out.stat().st_size - 20  # So that the very last write fails.
    out.write_text("precious")
    done = subprocess.run(
        [program, *arguments],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
    )
    assert (done.returncode, out.read_text()) == (2, "precious")
    assert b"File too large" in done.stderr


def test_the_output_may_replace_the_input(work):
    (work.folder / "same.wav").write_bytes(wav_bytes([1] * 100_000))
    work.succeed("filter", "same.wav", "--taps", b"2", "--out", "same.wav")
    assert (work.folder / "same.wav").read_bytes() == wav_bytes([2] * 100_000)


def test_standard_output_by_name_is_not_replaced(work, program):
    log = work.folder / "log"
    log.write_text("earlier\n")
    with log.open("a") as appended:
        subprocess.run([program, "apply", "fft:1", "impulse", "--out", "/dev/stdout"], stdout=appended)
    assert log.read_text() == "earlier\n1+0j\n"


@pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="the sanitizer needs memory of its own")
def test_what_would_not_fit_in_memory_is_refused_beforehand(program):
    done = subprocess.run(
        [program, "spectrum", "noise", "--points", str(2**29), "--out", "-"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
        capture_output=True,
    )
    assert done.returncode == 2
    assert b"needs about" in done.stderr


def test_bad_outputs(work):
    assert "cannot tell the format" in work.error("apply", "fft", "noise", "--out", "out.xlsx")
    assert "No such file" in work.error("apply", "fft", "noise", "--out", "absent/out.txt")
