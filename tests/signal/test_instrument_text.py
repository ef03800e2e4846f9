"""Tables among metadata, axes of time, and lists in source code."""

import csv
import json
from datetime import datetime, timedelta

import numpy as np
import pytest
import scipy.signal
from signal_helpers import assert_close, noise

X = noise(40).round(4)


def rows(form, times=None, start=0):
    """`form` has the index {i}, the time at 500 Hz as {t}, {ms} or the date {d}, and the sample {x}."""
    times = np.arange(len(X)) / 500 if times is None else times
    midnight = datetime(2030, 2, 1) - timedelta(seconds=0.02)
    return "".join(
        form.format(i=i + start, t=t, ms=round(t * 1000), d=midnight + timedelta(seconds=t), x=x) + "\n"
        for i, (t, x) in enumerate(zip(times, X, strict=True))
    )


def rate_of(work, text, *options):
    """Checks the samples too."""
    assert work.read(text.encode(), *options).tolist() == X.tolist(), work.last.stderr
    words = work.last.stderr.split(";")[0].split()
    return float(words[-2]) if words[-1:] == ["Hz"] else None


AT_500_HZ = {
    "units in a row": "Time;Channel A\n(ms);(V)\n\n" + rows("{ms};{x}").replace(".", ","),
    "unit in the name": "t_us,adc\n" + rows("{ms}000,{x}"),
    "names with spaces": "Time (ms)   Left hand (V)\n" + rows("{ms} {x}"),
    "settings, then units as names": "Record Length,Analog:40\nSource,CH1\nSecond,Volt\n" + rows("{t},{x}"),
    "comments": "#Device: D\n#Sample rate: 5e+02Hz\n#Range: 500 mV/div\n\nTime (s),C1 (V)\n"
    + rows("{t},{x}"),
    "interval with a unit": "Period  :,T=667.4us\nTime interval  :,2000.00uS\n\nindex,CH1\n"
    + rows("{i},{x}"),
    "settings in the header": "CH1V,t0 =-6.0e-03, tInc = 2.0e-03,\n" + rows("{x},,"),
    "quoted settings": '"Model","DL"\n"HResolution", 2.0E-03\n"HUnit","s"\n' + rows(",{x}"),
    "values under keys": "Channels,Rate (kHz)\n1,0.5\nn,level\n" + rows("{i},{x}"),
    "settings on the right": "time,v,,Gain,2\n" + rows("{t},{x}").replace("\n", ",,Probe,10\n", 3),
    "index and time": "nr,time,ch1\n" + rows("{i},{t},{x}"),
    "four lines of header": '"TOA5","st"\n"TIMESTAMP","RECORD","U"\n"TS","RN","V"\n"","","Smp"\n'
    + rows('"{d}",{i},{x}', start=77).replace('00:00"', '00:00.0"'),
    "pages": "".join(
        "\f\nIndex  time  v(out)\n----------\n" * (i % 15 == 0) + line
        for i, line in enumerate(rows("{i}\t{t:e}\t{x}\t").splitlines(keepends=True))
    ),
    "ISO with a zone": rows("{d:%Y-%m-%dT%H:%M:%S.%f}+01:00,{x}"),
    "day first": "Datum;Zeit;Wert\n" + rows("{d:%d.%m.%Y;%H:%M:%S,%f};{x}"),
    "month first": "when,v\n" + rows("{d:%m/%d/%y %I:%M:%S.%f %p},{x}"),
    "named month": "stamp value\n" + rows("{d:%d-%b-%Y %H:%M:%S.%f} {x}"),
    "serial monitor": rows("{d:%H:%M:%S.%f} -> {x}"),
    "Unix milliseconds": "timestamp,label,v\n" + rows("1893456000{ms:03},walk,{x}"),
    "Unix seconds without a name": rows("1893456000.{ms:03},{x}"),
    "a unit for a name": "in s,C1 in V\n" + rows("{t},{x}"),
    "a word before the names": "Columns: time v\n" + rows("{t} {x}"),
    "footer": "t [s]\tv\n" + rows("{t}\t{x}") + "\nSamples\t40\nEnd\n",
    "times without samples": "x-axis,1\nsecond,Volt\n-0.002,\n" + rows("{t},{x}") + "0.08,\n",
    "cut off": "time,v\n" + rows("{t},{x}") + "0.0",
    "wrapped to a stated length": "NPTS=  40, DT= .0020 SEC\n"
    + "".join(f"{x} " + "\n" * (i % 6 == 5) for i, x in enumerate(X)),
    "grouped digits": "Sampling interval: 2,000 us\n" + rows("{x}"),
    "JSON": json.dumps({"url": "http://a/b", "t": (np.arange(40) / 500).tolist(), "v": X.tolist()}),
    "Octave's range": "# name: t\n# type: range\n0 0.078 0.002\n\n"
    + "# name: x\n# type: matrix\n# ndims: 2\n 40 1\n"
    + rows(" {x}"),
}

WITHOUT_RATE = {
    "pandas without names": ",0\n" + rows("{i},{x}"),
    "R": '"x"\n' + rows('"{i}" {x}', start=1),
    "a counter that wraps": "Sample Index,v\n" + "".join(f"{i % 16},{x}\n" for i, x in enumerate(X)),
    "another rate": "Heart rate: 60\nFS 10 V\nlevel\n" + rows("{x}"),
    "rates that disagree": "# Sample rate 500\n# Sample interval 1\n" + rows("{x}"),
}


@pytest.mark.parametrize("name", AT_500_HZ | WITHOUT_RATE)
def test_layouts(work, name):
    assert rate_of(work, (AT_500_HZ | WITHOUT_RATE)[name]) == (500 if name in AT_500_HZ else None)


def test_rounded_and_repeated_times(work):
    assert rate_of(work, "time,v\n" + rows("{t:.3f},{x}", np.arange(40) / 300)) == 300
    assert rate_of(work, "time,v\n" + rows("{t:.0f},{x}", (np.arange(40) + 3.0) // 10)) == 10
    assert "estimate" in work.last.stderr


def test_the_time_option(work):
    assert rate_of(work, rows("{x},{ms}"), "--time", "2:ms") == 500
    assert work.read(("time,v\n" + rows("{t},{x}")).encode(), "--time", "none").shape == (40, 2)


def test_columns_keep_their_numbers(work):
    text = b"x-axis,1,2,3\nsecond,Volt,Volt,Volt\n0,1,2,3\n0.5,4,5,6\n"
    assert work.read(text, "--column", "4,2").tolist() == [[3, 1], [6, 4]]
    assert work.read(text, "--column", 1).tolist() == [0, 0.5]
    assert work.read(b"a (V),I,Q\n1,2,3\n4,5,6\n", "--column", 3, "--column", "a").tolist() == [
        [3, 1],
        [6, 4],
    ]


def test_transposed_text_has_its_labels_as_names(work):
    lines = [["time", *np.arange(40) / 500], ["v", *X]]
    assert rate_of(work, "\n".join(",".join(map(str, line)) for line in lines), "--transpose") == 500


@pytest.mark.parametrize("row", [1, 20, 38])
def test_no_missing_or_damaged_row_goes_unnoticed(work, row):
    lines = rows("{t:.3f},{x}").splitlines(keepends=True)
    for damage in ("", lines[row] * 2, "ERROR\n", "oops,1\n", lines[row].split(",")[0] + ",\n"):
        text = "time,v\n" + "".join([*lines[:row], damage, *lines[row + 1 :]])
        assert "line " in work.error("spectrum", text.encode())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,v\nabout 0,1\n" + rows("{t},{x}"), "line 2"),
        ("time,v\n" + rows("{t},"), "no numbers beside its axis"),
        ("\uff11.5\n" + rows("{x}"), "line 1"),
        ("x =\n  1.0e-03 *\n" + rows("{x} {x} {x}"), "line 2"),
        ("time,v\n" + rows("{t},{x}") * 2, "line 42: column 1 ('time') goes back"),
    ],
    ids=["spoilt first row", "times alone", "wide digit", "common factor", "two runs"],
)
def test_what_would_be_misread_is_refused(work, text, cause):
    assert cause in work.error("spectrum", text.encode())


def test_a_rate_that_is_given_turns_uneven_times_into_a_warning(work):
    assert rate_of(work, "time,v\n" + rows("{t},{x}", np.arange(40.0) ** 2), "--rate", 8) == 8
    assert "uneven" in work.last.stderr


def written(work, text, *options):
    work.succeed("filter", text.encode(), *options, "--out", "out.csv")
    header, *cells = csv.reader((work.folder / "out.csv").read_text().splitlines())
    return header, [row[0] for row in cells], np.array([row[-1] for row in cells], float)


def test_time_is_carried_through_filters(work):
    text = "Time (ms),v\n" + rows("{i},{x}", start=-5)
    header, times, values = written(work, text, "--taps", b"0.5 0.5", "--mode", "full")
    assert (header, times) == (["Time (ms)", "v"], [str(i) for i in range(-5, 36)])
    assert_close(values, np.convolve(X, [0.5, 0.5]))
    _, times, values = written(work, text, "--resample", 2500)
    assert list(map(float, times)) == [round(-5 + 0.4 * i, 1) for i in range(100)]
    assert_close(values, scipy.signal.resample(X, 100))
    assert written(work, text, "--column", "v", "--lowpass", 100)[0] == ["v"]
    piped = work.succeed("filter", text.encode(), "--taps", b"1").stdout
    assert_close(work.read(piped.encode()), X)
    assert "at 1000 Hz" in work.last.stderr


def test_timestamps_are_carried_and_rebuilt(work):
    text = rows("{d:%d.%m.%Y %H:%M:%S.%f},{x}")
    assert written(work, text, "--lowpass", 100)[1] == [line.split(",")[0] for line in text.splitlines()]
    times = written(work, text, "--resample", 100)[1]
    assert times[1:3] == ["2030-01-31 23:59:59.99000", "2030-02-01 00:00:00.00000"]


LISTS = {
    "C": (
        "/* [0 1] */\nconst int N = 3;\nconst float h[3] = { 1.5f, // 7\n -2.f, 3e0F };\nint f(int x[2]);",
        [1.5, -2, 3],
    ),
    "macro": ("#define TAPS { 1.5, \\\n -2, 3 }\n", [1.5, -2, 3]),
    "MATLAB": ("% taps\nb = [1.5 ...\n -2 3]';\n", [1.5, -2, 3]),
    "MATLAB's matrix": ("x = [1 2; 3 4; 5 6];", [[1, 2], [3, 4], [5, 6]]),
    "NumPy": ("array([ 1.5, -2. ,\n        3. ], dtype=float32)", [1.5, -2, 3]),
    "NumPy's scalars": ("[np.float64(1.5), np.float64(-2.0)]", [1.5, -2]),
    "NumPy's complex": ("[1. +0.j 2.5-1.j\n 3. -2.j]", [1, 2.5 - 1j, 3 - 2j]),
    "Python's complex": ("[(1+2j), -3j]", [1 + 2j, -3j]),
    "nested": ("[[1, 2],\n [3, 4]]", [[1, 2], [3, 4]]),
    "tuple": ("h = (1.5, -2,\n 3)", [1.5, -2, 3]),
    "pairs": ("(1.5,-2)\n(3,4)\n", [1.5 - 2j, 3 + 4j]),
    "R": (" [1] 1.5 -2.0\n [3] 3.0\n", [1.5, -2, 3]),
    "hexadecimal": (
        "; taps\nRadix = 16;\nCoefficient_Width = 12;\nCoefData = 00a,\nffe,\n7ff;\n",
        [10, -2, 2047],
    ),
    "a list among settings": ("Range [0 10]\na,b\n1,2\n3,4\n", [[1, 2], [3, 4]]),
}

BAD_LISTS = {
    "shortened by NumPy": ("[0. 1. 2. ... 7. 8. 9.]", "left out"),
    "cut off": ("h = [\n1,\n2,\n3,\n", "no closing bracket"),
    "word": ("[1, 2,\n x, 4]", "line 2: 'x'"),
    "hole": ("[1,, 2]", "follows no number"),
    "ragged": ("[[1, 2], [3]]", "rows of 2 and of 1"),
    "hexadecimal in C": ("{0x0001, 0xFFFF}", "not a decimal number"),
    "two": ("b = [1, 2, 1]\na = [1, 0.5, 0.1]\n", "'b' of 3 values, 'a' of 3 values; --part"),
}


@pytest.mark.parametrize(("text", "expected"), LISTS.values(), ids=LISTS)
def test_lists(work, text, expected):
    assert work.read(text.encode()).tolist() == expected


@pytest.mark.parametrize(("text", "cause"), BAD_LISTS.values(), ids=BAD_LISTS)
def test_bad_lists(work, text, cause):
    assert cause in work.error("spectrum", text.encode())
