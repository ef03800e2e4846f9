"""The numbers behind a report, against SciPy and against laws that are known."""

import json
import random

import numpy as np
import pytest
from scipy import stats
from synthetic_results import Results, n_log_n

from twiddle_report import wording

SIZES = [2**power for power in range(4, 17)]


def test_slope_and_interval_are_those_of_a_regression(undrawn):
    noise = random.Random(2)
    costs = {n: n**1.4 * noise.uniform(0.8, 1.2) for n in SIZES}
    (found,) = undrawn(Results().sweep({"k": costs.get}, SIZES, noise=0)).runs[0].sweeps[0].time_growths
    expected = stats.linregress(np.log(SIZES), np.log(list(costs.values())))
    assert found.slope == pytest.approx(expected.slope)
    assert found.margin == pytest.approx(expected.stderr * stats.t.ppf(0.975, len(SIZES) - 2))


def test_too_little_data_gets_no_slope_or_no_law(undrawn):
    results = Results()
    for kernel, sizes in {"two": (16, 1024), "narrow": (1000, 1008, 1080), "three": (32, 512, 8192)}.items():
        results.sweep({kernel: n_log_n(1)}, sizes)
    assert [(row["kernel"], row["model"]) for row in undrawn(results).csv("fits")] == [("three", "")]


def test_a_cost_that_looks_linear_over_a_few_octaves_is_not_called_so(undrawn):
    results = Results().sweep({"k": lambda n: 6 * n}, SIZES[:9], noise=0)
    assert undrawn(results).csv("fits")[0]["model"] == ""


def test_overheads_caches_and_noise_never_name_a_wrong_law(undrawn):
    draw, results, truths = random.Random(3), Results(), {}
    for number in range(120):
        kernel, (truth, law) = f"k{number}", draw.choice([("n log2 n", n_log_n(1)), ("n^2", lambda n: n * n)])
        first = draw.randint(2, 7)
        sizes = [2**power for power in range(first, first + draw.randint(5, 14), draw.choice([1, 2]))]
        call, element, noise = draw.uniform(0, 200), draw.uniform(0, 8), draw.choice([0.01, 0.05, 0.2])
        beyond_l1, beyond_l2 = draw.uniform(1, 1.5), draw.uniform(1, 3)
        truths[kernel] = truth
        for n in sizes:
            memory = (beyond_l1 if n > 1024 else 1) * (beyond_l2 if n > 16384 else 1)
            results.add(f"fft:{n}:f64", kernel, (call + element * n + law(n)) * memory, noise=noise, rounds=1)
    named = {row["kernel"]: row["model"] for row in undrawn(results).csv("fits") if row["model"]}
    assert named == {kernel: truths[kernel] for kernel in named} and len(named) > 40


def test_says_where_a_kernel_leaves_its_law_with_a_cache(undrawn):
    laws = {"steady": n_log_n(1), "bent": lambda n: n_log_n(1)(n) * (3 if 32 * n > 524288 else 1)}
    report = undrawn(Results().sweep(laws, [2**power for power in range(4, 20)], noise=0))
    assert [row[3:] for row in report.table("Growth of time")] == [
        ["1 ns × n log₂ n up to 16384", "0%", "at 32768, outgrowing L2: 3.00× the law from there on"],
        ["1 ns × n log₂ n", "0%", ""],
    ]
    assert "bent at 32768 (L2)" in report.charts("fft-f64-powers-of-two-time")[0].caption


def test_drift_is_shown_and_withholds_a_law(undrawn):
    steady, unsteady = (
        undrawn(Results(drift=drift).sweep({"k": n_log_n(1)}, SIZES)) for drift in (0.01, 0.6)
    )
    assert [report.csv("fits")[0]["model"] for report in (steady, unsteady)] == ["n log2 n", ""]
    assert ["Drift between sizes", "60.0%"] in unsteady.table("")
    assert "60%" in unsteady.sentences and "1%" not in steady.sentences


def test_a_cost_along_the_taps_has_a_slope_and_no_law(undrawn):
    results = Results().sweep(
        {"k": lambda taps: taps**2}, (8, 32, 128, 512), "filter-fit:4096:f64:taps={}", noise=0
    )
    assert undrawn(results).table("Growth of time")[0][2:4] == ["2.00 ± 0.00", "undecided"]


@pytest.mark.parametrize(("unit", "nanoseconds"), [("ns", 1), ("us", 1e3), ("ms", 1e6), ("s", 1e9)])
def test_models_and_constants_in_any_time_unit(undrawn, tmp_path, unit, nanoseconds):
    laws = {"a": n_log_n(3), "b": lambda n: n**2, "c": lambda n: 7 * n, "d": lambda n: n**3 / 2}
    rows = [
        {"name": f"{name}/{n}", "real_time": law(n) / nanoseconds, "time_unit": unit}
        for name, law in laws.items()
        for n in SIZES
    ]
    (tmp_path / "b.json").write_text(json.dumps({"benchmarks": rows}))
    report = undrawn(tmp_path / "b.json")
    models = [row[3] for row in report.table("Growth of time")]
    assert models == ["3 ns × n log₂ n", "1 ns × n²", "7 ns × n", "500 ps × n³"]
    assert [float(row["constant"]) for row in report.csv("fits")] == pytest.approx([3, 1, 7, 0.5])


def test_a_law_that_no_model_follows_is_given_none(undrawn):
    report = undrawn(Results().sweep({"k": lambda n: n**1.6}, SIZES))
    assert report.table("Growth of time")[0][2:4] == ["1.60 ± 0.00", "undecided"]


def test_classes_of_size_are_fitted_apart(undrawn):
    results = Results().sweep({"k": n_log_n(1)}).sweep({"k": n_log_n(2)}, (60, 360, 1000, 6000))
    results.sweep({"k": lambda n: n * n}, (17, 97, 1009, 10007))
    fits = {
        row["sizes"]: (row["model"], round(float(row["constant"]), 1)) for row in undrawn(results).csv("fits")
    }
    assert fits == {"powers of two": ("n log2 n", 1), "smooth sizes": ("n log2 n", 2), "primes": ("n^2", 1)}


def test_split_radix_sums_follow_its_recurrence(undrawn):
    sums = {1: 0, 2: 4}
    for n in (2**power for power in range(2, 15)):
        # Twelve sums a butterfly, and four in its two products unless they are trivial.
        sums[n] = sums[n // 2] + 2 * sums[n // 4] + 16 * (n // 4) - 4
    expected = {f"fft:{n}:f64": count for n, count in sums.items() if n > 1}
    expected |= {f"rfft:{n}:f64": count for n, count in {2: 2, 4: 6, 8: 20, 16: 58}.items()}
    expected["fft:4x8x16:f64"] = 128 * sums[4] + 64 * sums[8] + 32 * sums[16]
    expected["rfft:4x8:f64"] = 4 * 20 + 2 * 6 + 3 * sums[4]
    results = Results(
        limits={"adds_per_second": {"f64": 1e9}, "copy": [{"bytes": 1, "bytes_per_second": 1e20}]}
    )
    for problem in expected:
        results.add(problem, "k", 1, rounds=1)
    assert {case.name: case.problem.least_time for case in undrawn(results).runs[0].cases} == expected


def test_the_bound_is_the_longer_of_summing_and_copying(undrawn):
    results = Results().sweep({"simd": lambda n: 10 * n}, (1024, 2**22), noise=0)
    results.context["limits"] = results.context["limits"] | {"adds_per_second": {"f64": 1e11}}
    shares = undrawn(results).curves("fft-f64-bound")["simd"]
    assert shares == pytest.approx({1024: 100 * (25488 / 100) / 10240, 2**22: 100 * (32 / 20) / 10})


def test_when_a_plan_pays(undrawn):
    results = Results()
    for kernel, time, planning in [("lazy", 300, 1000), ("eager", 100, 101000), ("poor", 400, 5000)]:
        results.add("fft:64:f64", kernel, time, noise=0, plan_ns=planning)
    assert {row[0]: row[-1] for row in undrawn(results).table("Trade-offs of fft:64:f64")} == {
        "eager": "500 executions, passing lazy",
        "lazy": "the quickest to plan",
        "poor": "never: lazy is faster",
    }


def test_units():
    assert [wording.duration(t) for t in (0.5, 999.4, 999.7, 12345, 2e12)] == [
        "500 ps",
        "999 ns",
        "1 µs",
        "12.3 µs",
        "2000 s",
    ]
    assert [wording.memory(size) for size in (0, 1000, 32768)] == ["0 B", "1000 B", "32 KiB"]
    assert [wording.ratio(value) for value in (0.00123, 1.5, 1234)] == ["0.0012×", "1.50×", "1230×"]
