"""Spellings that users try first, the other output formats, and the help that is made from the options."""

import csv
import io
import json
import subprocess

import pytest

DIRECT = ["--kernels", "direct"]


@pytest.mark.parametrize(
    ("arguments", "problems"),
    [
        ("1024", ["fft:1024:f64"]),
        ("8x8:f32", ["fft:8x8:f32"]),
        ("fft:4k", ["fft:4096:f64"]),
        ("fft:1K..2k", ["fft:1024:f64", "fft:2048:f64"]),
        ("fft:1e3,4.5e2", ["fft:1000:f64", "fft:450:f64"]),
        ("fft:8:batch=2 --threads 2", ["fft:8:f64:batch=2:threads=2"]),
        ("textbook --benchmark_filter :8:", ["fft:8:f64"]),
    ],
)
def test_a_short_form_means_its_problem(twiddle, arguments, problems):
    outcome = twiddle("check", *arguments.split(), "--kernels", "simd", "--json")
    assert [case["problem"] for case in json.loads(outcome.stdout)["cases"]] == problems


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("run fft:48k", "48000 or 49152"),
        ("run fft:1.5e0", "not a number"),
        ("run fft:1e30", "above the limit"),
        ("run quick --threads 2", "threads=2"),
        ("run 8 --format xml", "json, csv or md"),
        ("run 8 --json --format csv", "one format"),
        ("help rnu", "did you mean 'run'"),
    ],
)
def test_what_cannot_work_points_the_way(twiddle, arguments, advice):
    outcome = twiddle(*arguments.split())
    assert (outcome.status, advice in outcome.stderr) == (2, True), outcome.stderr


def test_an_unlike_option_gets_no_hint(twiddle):
    assert twiddle("run", "8", "--tsv").stderr.count("--isa") == 0
    assert "did you mean" not in twiddle("run", "8", "--xml").stderr


def test_help_is_a_command(twiddle):
    assert twiddle("help").stdout == twiddle("--help").stdout
    assert twiddle("help", "run").stdout == twiddle("run", "--help").stdout


def test_the_extension_picks_the_format(twiddle, tmp_path):
    for name in ("r.CSV", "r.md"):
        assert twiddle("count", "fft:64", "--kernels", "split-radix", "-o", tmp_path / name).status == 0
    (row,) = csv.DictReader((tmp_path / "r.CSV").open())
    assert (row["problem"], int(row["adds"]) + int(row["muls"])) == ("fft:64:f64", 4 * 64 * 6 - 6 * 64 + 8)
    assert f"| split-radix | ok | {row['adds']} | {row['muls']} |" in (tmp_path / "r.md").read_text()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["r.CSV", "r.md"]


def test_users_text_stays_text_in_tables(twiddle, tmp_path):
    (tmp_path / "suite.txt").write_text('application =1+1, "a" | <b>\nfft:8\n')
    arguments = ["run", "--suite", tmp_path / "suite.txt", *DIRECT, "--rounds", 2, "--format"]
    (row,) = csv.DictReader(io.StringIO(twiddle(*arguments, "csv").stdout))
    assert row["application"] == '\'=1+1, "a" | <b>'
    assert float(row["time_ns"]) > 0
    heading, _, line = twiddle(*arguments, "md").stdout.splitlines()
    assert (line.count("|"), "<b>" in line) == (heading.count("|"), False)


def test_a_draw_is_the_seeds_and_keeps_its_families(twiddle):
    def drawn(seed):
        outcome = twiddle(
            "check", "--draw", 26, "--seed", seed, "--kernels", "simd", "--timeout", 1e-9, "--json"
        )
        return [(case["problem"], case["family"]) for case in json.loads(outcome.stdout)["cases"]]

    assert drawn(5) == drawn(5) != drawn(6)
    assert len({family for _, family in drawn(5)}) == 13


def test_the_man_page_and_the_completion_know_the_options(program):
    page = (program.parent / "twiddle.1").read_text()
    assert ".SS spectrum" in page
    assert r"\-\-benchmark_min_time" in page
    assert "compare-worker" not in page

    def completions(*words):
        script = 'source "$0"; COMP_WORDS=(twiddle "$@"); COMP_CWORD=$#; _twiddle; echo "${COMPREPLY[@]}"'
        command = ["bash", "-c", script, program.parent / "twiddle.bash", *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()

    assert completions("co") == ["count", "compare"]
    assert completions("run", "--dr") == ["--draw"]
