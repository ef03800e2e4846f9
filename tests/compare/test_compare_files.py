"""`twiddle compare` on results files."""

import json
import xml.etree.ElementTree as ElementTree

import pytest

JITTER = [1.0, 1.002, 0.998, 1.001, 0.999, 1.003, 0.997, 1.0]
MACHINE = {
    "host_name": "a",
    "num_cpus": 8,
    "mhz_per_cpu": 3000,
    "cpu_scaling_enabled": False,
    "caches": [{"type": "Data", "level": 1, "size": 32768}],
}


def rows(name, time, unit="ns", repetitions=8):
    return [
        {
            "name": name,
            "run_name": name,
            "run_type": "iteration",
            "real_time": time * factor,
            "time_unit": unit,
        }
        for factor in JITTER[:repetitions]
    ]


def aggregate(name, statistic, **fields):
    row = {"name": f"{name}_{statistic}", "run_name": name, "run_type": "aggregate"}
    return row | {"aggregate_name": statistic, "time_unit": "ns"} | fields


def google(benchmarks, **context):
    return {"context": MACHINE | context, "benchmarks": benchmarks}


def ours(*cases, command="run", **context):
    """Each case is (PROBLEM/KERNEL, nanoseconds or None, further fields)."""
    kernels = {"fftw": {"library": "FFTW"}}
    context = {"twiddle_format": 1, "command": command, "seed": 1, "kernels": kernels} | context
    document = google([row for name, time, _ in cases if time for row in rows(name, time)], **context)
    document["cases"] = [
        dict(zip(("problem", "kernel"), name.split("/"), strict=True)) | {"status": "ok"} | fields
        for name, _, fields in cases
    ]
    return document


@pytest.fixture
def compare(twiddle, tmp_path):
    def run(base, head, *options):
        for name, document in (("base.json", base), ("head.json", head)):
            (tmp_path / name).write_text(document if isinstance(document, str) else json.dumps(document))
        return twiddle("compare", "base.json", "head.json", *options, cwd=tmp_path)

    return run


@pytest.fixture
def verdicts(compare):
    def run(base, head, *options):
        done = compare(base, head, "--format", "json", *options)
        document = json.loads(done.stdout)
        assert document["exit_status"] == done.status
        return done.status, {case["name"]: case["verdict"] for case in document["cases"]}

    return run


@pytest.mark.parametrize(
    ("time", "options", "expected"),
    [
        (102, [], (0, {"f": "unchanged"})),
        (110, [], (1, {"f": "slower"})),
        (90, [], (0, {"f": "faster"})),
        (105, [], (3, {"f": "inconclusive"})),
        (100 / 1.05, [], (0, {"f": "inconclusive"})),
        (110, ["--threshold", "20"], (0, {"f": "unchanged"})),
    ],
)
def test_verdicts(verdicts, time, options, expected):
    assert verdicts(google(rows("f", 100)), google(rows("f", time)), *options) == expected


def test_says_what_files_cannot_show(compare):
    done = compare(google(rows("f", 100)), google(rows("f", 125), host_name="b"))
    for text in ("+25.0%", "100 ns", "125 ns", "cannot show", "hosts differ", "1 slower"):
        assert text in done.stdout
    assert "\x1b" not in done.stdout


def test_one_bad_case_is_not_averaged_away(verdicts):
    base = google([row for i in range(100) for row in rows(f"f/{i}", 100)])
    head = google([row for i in range(100) for row in rows(f"f/{i}", 120 if i == 7 else 99)])
    status, found = verdicts(base, head)
    assert (status, [name for name in found if found[name] != "unchanged"]) == (1, ["f/7"])


def test_intervals_widen_with_the_number_of_cases(compare):
    def width(cases):
        file = google([row for i in range(cases) for row in rows(f"f/{i}", 100)])
        case = json.loads(compare(file, file, "--format", "json").stdout)["cases"][0]
        return case["ratio_high"] - case["ratio_low"]

    assert width(100) > 2 * width(1)


@pytest.mark.parametrize(("unit", "time"), [("us", 2e3), ("ms", 2), ("s", 2e-3)])
def test_time_units_are_converted(verdicts, unit, time):
    assert verdicts(google(rows("f", 2e6)), google(rows("f", time, unit))) == (0, {"f": "unchanged"})


def test_bare_nan_is_read_and_names_keep_theirs(verdicts):
    name = 'NaN "inf" \\'
    file = google([row | {"a": float("nan"), "b": -float("inf")} for row in rows(name, 100)])
    assert verdicts(file, file) == (0, {name: "unchanged"})


def test_aggregate_and_complexity_rows_are_no_samples(compare):
    def file(junk):
        extra = [
            aggregate("f/8", statistic, real_time=junk) for statistic in ("mean", "median", "stddev", "cv")
        ]
        extra += [
            aggregate("f", "BigO", big_o="NlgN", real_coefficient=junk),
            aggregate("f", "RMS", rms=junk),
        ]
        return google(rows("f/8", 100) + extra)

    (case,) = json.loads(compare(file(1), file(1000), "--format", "json").stdout)["cases"]
    assert (case["name"], case["verdict"], case["samples"], case["ratio"]) == ("f/8", "unchanged", 8, 1)


def test_aggregates_alone_decide_nothing(compare):
    done = compare(*(google([aggregate("f", "median", real_time=time)]) for time in (100, 200)))
    assert done.status == 3
    assert "+100.0%" in done.stdout


@pytest.mark.parametrize("repetitions", [1, 3])
@pytest.mark.parametrize("time", [100, 300])
def test_three_against_three_is_inconclusive(verdicts, repetitions, time):
    base, head = (google(rows("f", t, repetitions=repetitions)) for t in (100, time))
    assert verdicts(base, head) == (3, {"f": "inconclusive"})


@pytest.mark.parametrize(
    ("fields", "as_head", "as_base"),
    [
        ({"error_occurred": True, "error_message": "no"}, (1, "failed"), (0, "fixed")),
        ({"skipped": True, "skip_message": "no"}, (3, "inconclusive"), (0, "skipped")),
        ({}, (3, "inconclusive"), (3, "inconclusive")),
        ({"real_time": float("nan")}, (3, "inconclusive"), (3, "inconclusive")),
    ],
)
def test_a_row_without_a_time_is_not_fast(verdicts, fields, as_head, as_base):
    good = google(rows("f", 100) + rows("g", 100))
    bad = google([row | fields for row in rows("f", 0)] + rows("g", 100))
    assert verdicts(good, bad) == (as_head[0], {"f": as_head[1], "g": "unchanged"})
    assert verdicts(bad, good) == (as_base[0], {"f": as_base[1], "g": "unchanged"})


def test_an_error_in_both_files_is_no_regression(verdicts):
    file = google([row | {"error_occurred": True} for row in rows("f", 0)] + rows("g", 100))
    assert verdicts(file, file) == (0, {"f": "skipped", "g": "unchanged"})


def test_added_and_missing_cases_are_listed(verdicts):
    one, two = google(rows("f", 100)), google(rows("f", 100) + rows("g", 100))
    assert verdicts(one, two) == (0, {"f": "unchanged", "g": "added"})
    assert verdicts(two, one) == (3, {"f": "unchanged", "g": "missing"})


def test_no_common_case_is_not_a_pass(compare):
    done = compare(google(rows("f", 100)), google(rows("g", 100)))
    assert done.status == 2
    assert "no case in common" in done.stderr


@pytest.mark.parametrize("other", [{"cpu_model": "B"}, {"num_cpus": 4}, {"caches": [{"size": 49152}]}])
def test_different_cpus_are_judged_only_on_request(compare, verdicts, other):
    base, head = google(rows("f", 100), cpu_model="A"), google(rows("f", 200), **other)
    assert "different CPUs" in compare(base, head).stdout
    assert verdicts(base, head) == (3, {"f": "inconclusive"})
    assert verdicts(base, head, "--across-cpus") == (1, {"f": "slower"})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (json.dumps(google(rows("f", 100)))[:-1], "truncated"),
        (json.dumps(google(rows("f", 100)))[:20], "truncated"),
        ("name,iterations,real_time\nf,1,2\n", "not JSON"),
        ("[1, 2]", "no list of 'benchmarks'"),
        ("[" * 100000 + "]" * 100000, "nested too deeply"),
        ('{"benchmarks": 3}', "'benchmarks' is an unexpected number"),
        ('{"benchmarks": []}', "no benchmark"),
        ('{"benchmarks": [7]}', "no name"),
        ('{"benchmarks": [{"name": "f", "real_time": "1"}]}', "'real_time' is an unexpected string"),
        (json.dumps(google(rows("f", 1, "min"))), "unknown time unit 'min'"),
        (json.dumps(ours(twiddle_format=2)), "later release"),
    ],
    ids=range(12),
)
def test_a_bad_file_is_named_with_the_cause(compare, text, cause):
    done = compare(google(rows("f", 100)), text)
    assert (done.status, done.stdout) == (2, "")
    assert "head.json" in done.stderr
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("time", "fields", "verdict"),
    [
        (None, {"status": "wrong"}, "wrong"),
        (None, {"status": "crashed"}, "crashed"),
        (None, {"status": "timeout"}, "timeout"),
        (None, {"status": "unsupported"}, "vanished"),
        (100, {"adds": 11, "muls": 10}, "more-operations"),
        (100, {"adds": 11, "muls": 9}, "unchanged"),
        (100, {"adds": 99, "muls": 99, "self_reported": True}, "unchanged"),
        (100, {"error": 9e-16}, "less-accurate"),
        (100, {"error": 3e-16}, "unchanged"),
    ],
)
def test_signals_without_noise(verdicts, time, fields, verdict):
    name = "fft:8:f64/k"
    base = ours((name, 100, {"adds": 10, "muls": 10, "error": 2e-16}))
    assert verdicts(base, ours((name, time, fields))) == (int(verdict != "unchanged"), {name: verdict})


def test_an_error_below_epsilon_or_from_another_seed_is_no_finding(verdicts):
    def file(error, seed=1):
        return ours(("fft:2:f32/k", None, {"error": error}), command="check", seed=seed)

    assert verdicts(file(0), file(5e-8))[0] == 0
    assert verdicts(file(0), file(5e-7))[0] == 1
    assert verdicts(file(0), file(5e-7, seed=2))[0] == 0


def test_libraries_and_problems_are_selected(verdicts):
    def file(fftw_time):
        return ours(("fft:8:f64/k", 100, {}), ("fft:16:f64/k", 100, {}), ("fft:8:f64/fftw", fftw_time, {}))

    assert verdicts(file(100), file(200), "FFT:2^3") == (0, {"fft:8:f64/k": "unchanged"})
    assert verdicts(file(100), file(200), "--kernels", "fftw") == (1, {"fft:8:f64/fftw": "slower"})


def test_reads_what_run_writes(twiddle, root, compile_plugin, tmp_path):
    file = tmp_path / "run.json"
    plugin = compile_plugin(root / "examples/plugin/stockham.c")
    options = ["--plugin", plugin, "--benchmark_min_time=0.001", "--benchmark_repetitions=4", "--out", file]
    assert twiddle("run", "fft:16", "--kernels", "split-radix,eigen,stockham", *options).status == 0
    cases = json.loads(twiddle("compare", file, file, "--format", "json").stdout)["cases"]
    assert {case["name"]: (case["ratio"], case["samples"]) for case in cases} == {
        "fft:16:f64/split-radix": (1, 4),
        "fft:16:f64/stockham": (1, 4),
    }


def test_names_stay_text_in_every_format(compare, tmp_path):
    name = 'a|b <script> *x* `y` [l](u) @all "&" \x1b[2J\nnext \uffff'
    base, head = (
        google(rows(name, time) + rows("g", 100) + rows("h", 1, repetitions=1)) for time in (100, 200)
    )
    done = compare(base, head, "--out", "r.md", "--out", "r.xml", "--out", "r.json")
    assert done.status == 1
    assert "\x1b" not in done.stdout
    assert json.loads((tmp_path / "r.json").read_text())["cases"][0]["name"] == name

    (row,) = [line for line in (tmp_path / "r.md").read_text().splitlines() if "script" in line]
    cell = row.split("|")[1].strip()
    assert row.count("|") == 9
    assert not set("<>*`[]\x1b") & set(cell.removeprefix("<code>").removesuffix("</code>"))
    assert cell.startswith("<code>")

    suite = ElementTree.parse(tmp_path / "r.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert suite[0].get("name").startswith(name[: name.index("\x1b")])
    assert [case[0].tag for case in suite.iter("testcase")] == ["failure", "system-out", "skipped"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--threshold", "0"], "--threshold"),
        (["--format", "html"], "--format"),
        (["--out", "r.html"], "r.html"),
        (["--out", "./head.json"], "overwrite"),
        (["--out", "nowhere/r.md"], "nowhere"),
        (["--instructions"], "two programs"),
    ],
)
def test_bad_options_are_refused(compare, options, cause):
    done = compare(google(rows("f", 100)), google(rows("f", 100)), *options)
    assert (done.status, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.fixture
def compare_samples(twiddle, root):
    """Files in the shapes that Google Benchmark's releases, its platforms and shells give them."""
    return lambda base, head: twiddle(
        "compare", f"{base}.json", f"{head}.json", cwd=root / "tests/compare/results"
    )


@pytest.mark.parametrize(
    "head",
    ["aggregate-no-run-name", "old-aggregates", "utf16", "lowercase-nan", "console-first", "backslash"],
)
def test_files_from_the_wild_hold_their_one_case(compare_samples, head):
    for done in (compare_samples("base", head), compare_samples(head, head)):
        assert done.status == 0 and "No regression: 1 unchanged" in done.stdout


@pytest.mark.parametrize(
    ("base", "head", "status", "said"),
    [
        ("base", "same-host-boosted", 1, ["1 slower"]),
        ("outlier-base", "outlier-head", 3, ["100 ns", "150 ns", "+49.8%"]),
        (
            "build-base",
            "build-head",
            1,
            ["flags differ: -O2 against -O0", "FFTW time limits", "none against 0.0001"],
        ),
        ("base", "one-nan-time", 0, ["The head has rows whose time is NaN", "'a/8'"]),
        ("aggregates-base", "aggregates-head", 3, ["the files hold aggregates only", "+100.0%"]),
        ("base", "skipped-with-error", 1, ["1 failed", "not supported"]),
    ],
)
def test_files_from_the_wild_are_judged_and_explained(compare_samples, base, head, status, said):
    done = compare_samples(base, head)
    assert done.status == status and [text for text in said if text not in done.stdout] == []


@pytest.mark.parametrize(
    "dress",
    [
        lambda text: 'seed {"a": 1}\r\n{\r\n' + text[1:] + "\r\nbye {}\r\n",
        lambda text: "\ufeff" + text.replace('"a"', r'"D:\new\users\x"'),
        lambda text: text.replace('"ns"', '"ns", "a": -nan(ind), "b":1.#INF, "c": [inf]'),
    ],
    ids=["output around it", "a Windows path", "other C libraries"],
)
def test_what_surrounds_the_times_does_not_matter(verdicts, dress):
    file = google(rows("f", 100))
    assert verdicts(file, dress(json.dumps(file))) == (0, {"f": "unchanged"})


def test_a_benchmark_may_be_named_like_an_aggregate(verdicts):
    file = google([{"name": "running_mean", "real_time": 100 * factor} for factor in JITTER])
    assert verdicts(file, file) == (0, {"running_mean": "unchanged"})


def test_the_rounds_of_a_pass_are_one_sample(compare):
    file = ours(("fft:8:f64/k", 100, {}))
    for number, row in enumerate(file["benchmarks"]):
        row["pass"] = number // 2
    assert json.loads(compare(file, file, "--format", "json").stdout)["cases"][0]["samples"] == 4


def test_an_earlier_output_survives_a_failure(compare, tmp_path):
    (tmp_path / "r.md").write_text("earlier")
    assert compare("{", "{", "--out", "r.md").status == 2
    assert (tmp_path / "r.md").read_text() == "earlier"
