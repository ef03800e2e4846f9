"""Kernels that are wrong, crash or hang are caught and named, and cost nothing but their own case."""

import os

import pytest

FAULTS = [
    ("not_a_number", 64, "wrong", "output 3 is NaN"),
    ("flipped", 64, "wrong", "sign of the exponent"),
    ("scaled", 64, "wrong", "0.015625 times"),
    ("bad_bin", 65536, "wrong", "largest error"),
    ("recurrence", 16384, "wrong", "above the bound"),
    ("overrun", 64, "wrong", "past the end of the output"),
    ("underrun", 64, "wrong", "before the start of the output"),
    ("clobber", 64, "wrong", "changed its input"),
    ("lazy", 64, "wrong", "output 63 was never written"),
    ("remembers", 64, "wrong", "a second time"),
    ("needs_alignment", 64, "wrong", "off alignment"),
    ("crash", 64, "crashed", "(Aborted) while executing"),
    ("plan_crash", 16, "crashed", "while planning"),
    ("destroy_crash", 64, "crashed", "while destroying"),
    ("quits", 64, "crashed", "exit status"),
    ("killed", 64, "crashed", "lack of memory"),
]


@pytest.mark.parametrize(("kernel", "size", "status", "reason"), FAULTS)
def test_a_fault_is_named_and_the_others_are_still_ranked(sweep, planted, kernel, size, status, reason):
    kernels = f"honest,{kernel},split-radix"
    outcome, results, cases = sweep(
        "run", f"fft:{size}", "--plugin", planted, "--kernels", kernels, "--benchmark_repetitions=2"
    )
    assert outcome.status == 1
    assert cases[kernel]["status"] == status
    assert reason in cases[kernel]["reason"]
    assert f"{status} fft:{size}:f64/{kernel}: " in outcome.stdout
    assert cases["honest"]["ratio"] == 1
    assert cases["split-radix"]["ratio"] > 0
    assert {row["name"].split("/")[1] for row in results["benchmarks"]} == {"honest", "split-radix"}


@pytest.mark.parametrize(
    ("kernel", "reason"), [("wears_out", "after being timed"), ("late_crash", "while being timed")]
)
def test_a_fault_that_comes_with_use_is_named(twiddle, planted, read_results, tmp_path, kernel, reason):
    options = ["--benchmark_repetitions=2", "--benchmark_min_time=30000x", "--out", tmp_path / "out.json"]
    assert twiddle("run", "fft:4", "--plugin", planted, "--kernels", f"{kernel},honest", *options).status == 1
    results = read_results(tmp_path / "out.json")
    assert reason in results["cases"][0]["reason"]
    assert [row["name"] for row in results["benchmarks"]] == ["fft:4:f64/honest"] * 2


def test_a_hang_is_stopped_and_the_sweep_goes_on(twiddle, planted):
    arguments = ["fft:32,64", "--plugin", planted, "--kernels", "hang_at_32,honest", "--timeout", 2]
    outcome = twiddle("check", *arguments, env={"PLANTED_HANG": 1})
    assert outcome.status == 1
    assert "timeout fft:32:f64/hang_at_32: still executing after 2.00 s" in outcome.stdout
    assert "4 cases: 3 ok, 1 timeout" in outcome.stdout


def test_list_survives_a_crashing_planner(twiddle, planted):
    outcome = twiddle("list", "fft:16", "--plugin", planted, "--kernels", "plan_crash,split-radix,rader")
    assert outcome.status == 1
    for expected in ("crashed: ", "split-radix(16", "declines: needs a prime"):
        assert expected in outcome.stdout


def test_tolerance_replaces_the_bound(twiddle, planted):
    arguments = ["check", "fft:16384", "--plugin", planted, "--kernels"]
    assert twiddle(*arguments, "recurrence", "--tolerance", "1e-9").status == 0
    assert twiddle(*arguments, "honest", "--tolerance", "1e-17").status == 1


def test_silence_hides_no_fault_and_is_checked_too(sweep, planted, tmp_path):
    (tmp_path / "silence.txt").write_text("0\n" * 64)
    kernels = "honest,flipped,noisy_silence"
    _, _, cases = sweep(
        "check", "fft:64", "--plugin", planted, "--kernels", kernels, "--input", tmp_path / "silence.txt"
    )
    assert (cases["honest"]["status"], cases["honest"]["input_error"]) == ("ok", 0)
    assert cases["flipped"]["status"] == "wrong"
    assert cases["noisy_silence"]["reason"].startswith("on the given input")


@pytest.mark.parametrize("value", ["0", "0.1", "1e38", "1e-42"])
def test_a_constant_fails_no_honest_kernel(twiddle, tmp_path, value):
    (tmp_path / "constant.txt").write_text(f"{value}\n" * 1000)
    problems = ["fft:509:f32", "dst2:200:f32", "mdct:100:f32", "conv:300:f32:valid", "toeplitz-solve:60:f32"]
    outcome = twiddle("check", *problems, "--input", tmp_path / "constant.txt", "--benchmark_filter=-/fftw$")
    assert outcome.status == 0, outcome.text


def test_the_heap_is_measured_and_not_declared(sweep, planted):
    if os.environ.get("TWIDDLE_SANITIZED"):
        pytest.skip("AddressSanitizer replaces the allocator")
    _, _, cases = sweep("run", "fft:64", "--plugin", planted, "--kernels", "honest,hoarder")
    assert 64 * 8 <= cases["honest"]["plan_bytes"] < 2000
    assert cases["hoarder"]["plan_bytes"] - cases["honest"]["plan_bytes"] == pytest.approx(1e6, rel=0.01)


def test_what_a_plugin_says_stays_text(sweep, twiddle, planted):
    outcome, results, cases = sweep("run", "fft:8", "--plugin", planted, "--kernels", 'chatty,odd "<b>"')
    assert outcome.status == 0
    assert 'odd "<b>"' in cases
    assert results["context"]["kernels"]["chatty"]["plugin"]
    assert "chatter" in outcome.stderr
    assert "chatter" not in outcome.stdout
    listing = twiddle("list", "--plugin", planted).stdout
    assert "[2J" in listing
    assert "\x1b" not in listing
