"""Raw samples, SigMF and MATLAB's files."""

import io
import json

import numpy as np
import pytest
import scipy.io
from signal_helpers import assert_close, noise


def mat_bytes(variables, **options):
    file = io.BytesIO()
    scipy.io.savemat(file, variables, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "dtype", "zero", "scale"),
    [
        ("s8", "i1", 0, 128),
        ("u16", "<u2", 32768, 32768),
        ("ri32_be", ">i4", 0, 2**31),
        ("f64be", ">f8", 0, 1),
    ],
)
def test_raw_types(work, name, dtype, zero, scale):
    codes = (noise(50, 2) * scale / 5 + zero).astype(dtype)
    found = work.read(codes.tobytes() + b"\0", "--raw", name, "--channels", 2)
    assert np.array_equal(found, (codes.astype(float) - zero) / scale)
    assert "left over" in work.last.stderr


def test_complex_results_go_back_to_raw_samples(work):
    x = noise(50, complex_values=True)
    work.succeed("filter", x, "--taps", b"2", "--out", "out.cf32")
    assert_close(np.fromfile(work.folder / "out.cf32", "<c8"), 2 * x, 1e-7)


def test_sigmf(work):
    codes = np.arange(12, dtype=">i2")
    meta = {
        "global": {"core:datatype": "ci16_be", "core:num_channels": 2},
        "captures": [{"core:header_bytes": 3}],
    }
    (work.folder / "a.sigmf-meta").write_text(json.dumps(meta))
    assert "a.sigmf-data" in work.error("spectrum", "a.sigmf-meta")
    (work.folder / "a.sigmf-data").write_bytes(b"abc" + codes.tobytes())
    assert np.array_equal(work.read("a.sigmf-meta"), (codes / 32768).view(complex).reshape(3, 2))
    (work.folder / "a.sigmf-meta").write_text('{"global": {"core:datatype": 5}}')
    assert "SigMF metadata" in work.error("spectrum", "a.sigmf-data")


@pytest.mark.parametrize("options", [{"format": "4"}, {}, {"do_compression": True}])
def test_matlab_variables(work, options):
    x, z = noise(20, 3), noise(7, complex_values=True)
    file = mat_bytes({"note": "text", "x": x, "z": z, "Fs": 250}, **options)
    assert "'x' of 60 values, 'z' of 7 values" in work.error("spectrum", file)
    assert np.array_equal(work.read(file, "--part", "x", "--column", 2), x[:, 1])
    assert "at 250 Hz" in work.last.stderr
    assert np.array_equal(work.read(file, "--column", "z"), z)
    assert "MATLAB" in work.error("spectrum", file[:-5])


def test_a_matlab_structure_with_times(work):
    file = mat_bytes({"run": {"data": noise(20).astype("f4"), "XInc": 0.25}})
    assert np.array_equal(work.read(file), noise(20).astype("f4"))
    assert "at 4 Hz" in work.last.stderr
    assert np.array_equal(work.read(mat_bytes({"y": noise(9, 2), "t": np.arange(9) / 8})), noise(9, 2))
    assert "at 8 Hz" in work.last.stderr


def test_matlab_files_that_are_not_read(work):
    assert "version 7.3" in work.error("spectrum", b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400))
    assert "writematrix" in work.error("spectrum", mat_bytes({"note": "text"}))
