"""Images, streams and the solvers of Toeplitz systems."""

import math

import pytest
from synthetic_results import Results, n_log_n

BLOCKS = (32, 64, 128, 256, 512)


@pytest.fixture(scope="module")
def streams(undrawn):
    """`thrifty` has the least mean, and does all its long transforms in one block. `even` spreads them."""
    results = Results(kernels={"thrifty": {"library": "thrifty"}})
    for block in BLOCKS:
        for kernel, mean, worst in [("thrifty", 10 * block, 3000), ("even", 20 * block, 21 * block)]:
            times = {"block_mean_ns": mean, "block_p99_ns": 0.9 * worst, "block_worst_ns": worst}
            results.add(f"conv:8192:f32:taps=4096:block={block}", kernel, mean * 8192 / block, **times)
    return undrawn(results.sweep({"even": n_log_n(1)}, (4, 16, 64), "conv:8192:f32:taps={}"))


def test_streams_are_ranked_by_time_and_by_worst_block(streams):
    assert streams.table("What to use")[1][:2] == [
        "conv of streams f32, n = 8192, 4096 taps",
        "thrifty from 32 to 512-sample blocks; best worst block: even up to 128-sample blocks, then thrifty",
    ]
    assert streams.table("Time of a block, n = 8192, 4096 taps")[2:4] == [
        ["conv:8192:f32:taps=4096:block=64", "even", "1.28 µs", "1.21 µs", "1.34 µs", "0.1%"],
        ["", "thrifty", "640 ns", "2.7 µs", "3 µs", "0.23%"],
    ]
    assert {row["block_worst_ns"] for row in streams.csv("cases") if row["block"] == "32"} == {"3000", "672"}


def test_the_worst_block_is_drawn_against_the_deadline_and_gets_no_fit(streams):
    curves = streams.curves("conv-of-streams-f32-n-8192-4096-taps-worst-block")
    assert curves["even"] == {block: 21 * block for block in BLOCKS}
    assert curves["deadline at 48 kHz"][64] == pytest.approx(1.333e6, rel=1e-3)
    assert {row["sweep"] for row in streams.csv("fits")} == {"conv f32"}


def test_taps_of_an_image_make_one_curve_for_each_way_in_which_they_grow(undrawn):
    results = Results()
    for pattern, sides in [("{0}x{0}", (3, 7, 15, 31)), ("1x{0}", (9, 49, 225))]:
        for side in sides:
            taps = math.prod(map(int, pattern.format(side).split("x")))
            for kernel, time in [("direct", taps), ("tiles", 100)]:
                problem = f"conv:512x512:f32:taps={pattern.format(side)}:same:correlate"
                results.add(problem, kernel, time, plan=f"turn-taps({kernel}(512x512))")
    report = undrawn(results)
    assert [row[:2] for row in report.table("What to use")] == [
        ["conv of images f32 same correlate, n = 512×512", "direct up to 7x7 taps, then tiles"],
        ["conv of images f32 same correlate, n = 512×512, 1×N taps", "direct up to 1x49 taps, then tiles"],
    ]
    assert all("method" in contest.leads for contest in report.runs[0].contests)
    assert {row["model"] for row in report.csv("fits")} == {""}


def test_a_superfast_solver_has_its_own_law_and_its_residual_stands_at_the_crossing(undrawn):
    sizes, pattern = [2**power for power in range(4, 17)], "toeplitz-solve:{}:f64"
    results = Results().sweep({"levinson": lambda n: n * n}, sizes, pattern, noise=0)
    results.sweep({"superfast": lambda n: 8 * n * math.log2(n) ** 2}, sizes, pattern, noise=0, error=7e-16)
    report = undrawn(results)
    laws = {row["kernel"]: row["model"] for row in report.csv("fits")}
    assert laws == {"levinson": "n^2", "superfast": "n log2^2 n"}
    assert report.table("Crossovers between methods")[-1][1] == (
        "superfast overtakes levinson between n = 512 and n = 1024; "
        "its residual there is 7.0e-16 against 2.0e-16"
    )
