"""Streams through the program: plugins, their checks, the peers, and the times of blocks."""

import csv
import json

import numpy as np
import pytest

STALL_NS = 300_000  # As in planted_streams.c.


@pytest.fixture(scope="module")
def planted(compile_plugin, root):
    return compile_plugin(root / "tests/stream/planted_streams.c")


@pytest.fixture(scope="module")
def example(compile_plugin, root):
    return compile_plugin(root / "examples/plugin/fir_stream.c")


@pytest.fixture
def cases(twiddle, tmp_path):
    def run(*arguments):
        outcome = twiddle(*arguments, "--out", tmp_path / "results.json")
        found = json.loads((tmp_path / "results.json").read_text())["cases"]
        assert outcome.status == any(case["status"] == "wrong" for case in found), outcome.text
        return found

    return run


def test_sound_plugins_pass(cases, example, planted):
    plugins = ["--plugin", example, "--plugin", planted, "--kernels", "ring,aligned"]
    found = cases("check", "conv:100:taps=1,30:block=7,256", *plugins)
    assert [case["status"] for case in found] == ["ok"] * 8


@pytest.mark.parametrize(
    ("kernel", "cause"),
    [
        ("no-reset", "keeps state over a reset"),
        ("peeks", "reads outside its block"),
        ("looks-back", "reads outside its block"),
    ],
)
def test_faults_of_streams_are_named(cases, planted, kernel, cause):
    (case,) = cases("check", "conv:64:taps=12:block=8", "--plugin", planted, "--kernels", kernel)
    assert case["status"] == "wrong"
    assert cause in case["reason"]


@pytest.mark.parametrize(
    ("command", "kernel"), [("check", "rounds-taps"), ("run", "drops-taps"), ("run", "tires")]
)
def test_a_stream_must_be_right_for_as_long_as_it_is_timed(cases, planted, command, kernel):
    (case,) = cases(command, "conv:16:taps=200:block=8", "--plugin", planted, "--kernels", kernel)
    assert case["status"] == "wrong"
    assert "when the stream goes on" in case["reason"]
    assert "block_worst_ns" not in case


def test_the_worst_block_is_the_kernels_and_not_the_hosts(cases, planted):
    kernels = ["--plugin", planted, "--kernels", "bursts,interrupted", "--rounds", 3]
    found = {case["kernel"]: case for case in cases("run", "conv:2048:taps=4:block=4", *kernels)}
    bursts = found["bursts"]
    assert bursts["block_worst_ns"] > 0.99 * STALL_NS
    assert 0.99 * STALL_NS / 256 < bursts["block_mean_ns"] < STALL_NS / 10
    assert bursts["block_p99_ns"] < STALL_NS / 2
    assert found["interrupted"]["block_worst_ns"] < STALL_NS / 2


def test_block_times_are_in_the_csv_with_their_note(twiddle, tmp_path):
    problems = ["conv:20:taps=9:block=4,64", "conv:20:taps=9"]
    outcome = twiddle("run", *problems, "--kernels", "simd", "--rounds", 3, "--out", tmp_path / "a.csv")
    assert outcome.status == 0, outcome.text
    with open(tmp_path / "a.csv") as file:
        rows = {row["problem"].removeprefix("conv:20:f64:taps=9"): row for row in csv.DictReader(file)}
    assert 0 < float(rows[":block=4"]["block_mean_ns"]) <= float(rows[":block=4"]["block_worst_ns"])
    assert rows[":block=4"]["block_note"] == rows[""]["block_mean_ns"] == ""
    assert "one short block" in rows[":block=64"]["block_note"]


@pytest.mark.parametrize(
    ("peer", "problems"),
    [
        ("ipp", ["conv:500:f32:taps=1,200:block=7,480", "conv:900:complex:taps=300:block=256"]),
        ("zita", ["conv:2000:f32:taps=900:block=64", "conv:500:f32:taps=5:block=192"]),
    ],
)
def test_peers_are_right(cases, program, peer, problems):
    if not (program.parent / "peers" / f"{peer}.so").exists():
        pytest.skip(f"the {peer} peer is not built")
    found = cases("check", *problems, "--kernels", peer)
    assert {case["status"] for case in found} == {"ok"}
    assert all(case["error"] < case["error_bound"] / 100 for case in found)
    assert all(("one thread" in case.get("note", "")) == (peer == "zita") for case in found)


@pytest.mark.parametrize(("taps", "is_short"), [(200, True), (8, False)])
def test_a_stream_that_ends_before_its_taps_are_at_work_is_pointed_out(twiddle, taps, is_short):
    outcome = twiddle("run", f"conv:64:taps={taps}:block=8", "--kernels", "simd", "--rounds", 3)
    assert ("compare the mean blocks" in " ".join(outcome.stdout.split())) == is_short


@pytest.mark.parametrize("n", [10, 65536, 65540])
def test_filter_takes_a_plugins_stream(twiddle, example, tmp_path, n):
    random = np.random.default_rng(n)
    x, taps = random.normal(size=n), random.normal(size=20)
    np.save(tmp_path / "x.npy", x)
    np.save(tmp_path / "taps.npy", taps)
    options = ["--taps", "taps.npy", "--mode", "full", "--plugin", example, "--out", "y.npy"]
    outcome = twiddle("filter", "x.npy", *options, cwd=tmp_path)
    assert outcome.status == 0, outcome.text
    np.testing.assert_allclose(np.load(tmp_path / "y.npy"), np.convolve(x, taps), atol=1e-12)


def test_an_entry_for_streams_needs_both_functions(twiddle, compile_plugin):
    plugin = compile_plugin("""
        #include <twiddle/plugin.h>
        static void* plan(const twiddle_problem* p) { return 0; }
        static const twiddle_kernel all[] = {{.name = "half", .plan = plan, .options = TWIDDLE_STREAMS}};
        TWIDDLE_PLUGIN(all)
    """)
    outcome = twiddle("list", "--plugin", plugin)
    assert outcome.status == 2
    assert "reset and process_block" in outcome.stderr
