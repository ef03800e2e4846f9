"""`twiddle compare` on programs and plugins. No test depends on a real clock's reading."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PLUGIN = r"""
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <twiddle/plugin.h>

static void* plan(const twiddle_problem* p) {
  puts("a plugin may print");
  fflush(stdout);
  return !strcmp(p->kind, "fft") && p->n == 2 && p->precision == 64 ? malloc(1) : NULL;
}
static void execute(void* state, const void* in, void* out) {
  const double* x = in;
  double* y = out;
  for (int i = 0; i < 2; ++i) y[i] = x[i] + x[2 + i], y[2 + i] = x[i] - x[2 + i];
  EXTRA;
}
static const twiddle_kernel kernels[] = {{.name = "mine", .plan = plan, .execute = execute, .destroy = free}};
TWIDDLE_PLUGIN(kernels)
"""


def script(path, command):
    path.write_text(f"#!/bin/sh\n{command}\n")
    path.chmod(0o755)
    return path


def cases_of(done):
    assert done.stdout, done.stderr
    return {case["name"].split("/")[1]: case for case in json.loads(done.stdout)["cases"]}


def verdicts_of(done):
    return {kernel: case["verdict"] for kernel, case in cases_of(done).items()}


@pytest.fixture
def scripted(twiddle, tmp_path):
    def run(base, head, *options, problem="fft:8"):
        for name, kernels in (("base", base), ("head", head)):
            source = Path(__file__).with_name("scripted_program.py")
            command = [sys.executable, "-IS", str(source), json.dumps(kernels), str(tmp_path / f"{name}.log")]
            script(tmp_path / name, f'exec {shlex.join(command)} "$@"')
        return twiddle("compare", "base", "head", problem, "--format", "json", *options, cwd=tmp_path)

    return run


@pytest.fixture(scope="module")
def plugin(compile_plugin):
    return compile_plugin(PLUGIN, "-DEXTRA=")


def test_only_cases_in_doubt_get_more_pairs(scripted, tmp_path):
    base = {"same": {}, "slow": {}, "fast": {}, "noisy": {"luck": 0.5}}
    head = {"same": {"disturbed": 0.05}, "slow": {"ns": 1.1e5}, "fast": {"ns": 5e4}, "noisy": {"luck": 0.5}}
    done = scripted(base, head, "--max-pairs", "14")
    cases = cases_of(done)
    assert done.status == 1
    assert {kernel: (case["verdict"], case["samples"]) for kernel, case in cases.items()} == {
        "same": ("unchanged", 10),
        "slow": ("slower", 10),
        "fast": ("faster", 10),
        "noisy": ("inconclusive", 14),
    }
    assert cases["slow"]["ratio"] == pytest.approx(1.1)
    assert (cases["fast"]["base"]["median_ns"], cases["fast"]["head"]["median_ns"]) == (1e5, 5e4)

    # One process checks. Then each pair is new, and both of its processes are held to the same core.
    base_cores, head_cores = (
        (tmp_path / log).read_text().splitlines()[1:] for log in ("base.log", "head.log")
    )
    assert base_cores == head_cores
    assert [len(json.loads(cores)) for cores in base_cores] == [1] * 14


def test_a_threaded_problem_keeps_all_cores(scripted, tmp_path):
    assert scripted({"k": {}}, {"k": {}}, "--max-pairs", "1", problem="fft:8:threads=2").status == 3
    assert json.loads((tmp_path / "head.log").read_text().splitlines()[1]) == sorted(os.sched_getaffinity(0))


def test_a_failure_costs_one_case(scripted):
    failures = {f"{request}": {"crash_at": request} for request in ("check", "prepare", "time")}
    sound = {name: {} for name in failures} | {"sound": {}}
    done = scripted(sound, sound | failures)
    assert (done.status, verdicts_of(done)) == (
        1,
        dict.fromkeys(failures, "crashed") | {"sound": "unchanged"},
    )
    done = scripted(sound | failures, sound)
    expected = {"check": "fixed", "prepare": "inconclusive", "time": "inconclusive", "sound": "unchanged"}
    assert (done.status, verdicts_of(done)) == (3, expected)


def test_a_hang_is_ended_and_named(scripted):
    done = scripted({"k": {}}, {"k": {"hang_at": "time"}}, "--timeout", "2")
    assert (done.status, verdicts_of(done)) == (1, {"k": "timeout"})


def test_signals_without_noise(scripted):
    before = {"check": {"operations": 100, "error": 2e-16}}
    head = {
        "wrong": {"check": {"status": "wrong", "reason": "bin 3"}},
        "more-operations": {"check": {"operations": 101}},
        "less-accurate": {"check": {"error": 1e-15}},
        "unchanged": {"check": {"operations": 99, "error": 3e-16}},
    }
    done = scripted(dict.fromkeys([*head, "vanished"], before), head | {"added": {}}, "--no-timing")
    assert (done.status, verdicts_of(done)) == (1, {name: name for name in [*head, "vanished", "added"]})


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("exit 4", "exit status 4"),
        ("echo hello", "answered 'hello'"),
        ("""echo '{"status": "ok", "protocol": 2}'""", "protocol 2"),
    ],
)
def test_a_foreign_program_is_refused(twiddle, program, tmp_path, command, cause):
    done = twiddle("compare", script(tmp_path / "other", f"read -r query; {command}"), program, "fft:8")
    assert done.status == 2
    assert cause in done.stderr


def test_a_program_compares_its_own_kernels_by_default(twiddle, program):
    done = twiddle("compare", program, program, "fft:1024", "--no-timing", "--format", "json")
    cases = cases_of(done)
    assert done.status == 0
    assert cases["split-radix"]["head"]["operations"] == 34824
    assert not {"fftw", "eigen"} & set(cases)


def test_named_kernels_are_timed(twiddle, program):
    options = ["--kernels", "fftw-estimate,split-radix", "--max-pairs", "2", "--format", "json"]
    done = twiddle("compare", program, program, "fft:64:inplace", *options)
    assert done.status == 3
    assert [case["samples"] for case in cases_of(done).values()] == [2, 2]


def test_the_gate_suite_has_forty_sound_cases(twiddle, program):
    done = twiddle("compare", program, program, "--no-timing", "--format", "json")
    assert [case["verdict"] for case in json.loads(done.stdout)["cases"]] == ["unchanged"] * 40


def test_bad_operands_and_names_are_refused(twiddle, program, plugin, compile_plugin, tmp_path):
    for arguments, cause in [
        ([program, plugin], "is a plugin"),
        ([program, tmp_path / "absent"], "No such file"),
        ([plugin, compile_plugin("int nothing;")], "plugin"),
        ([program, program, "fft:8", "--kernels", "direct,split-radx"], "did you mean 'split-radix'"),
        ([program, program, "fft:8", "--isa", "mmx"], "mmx"),
        ([program, program, "fft:2^20", "--kernels", "direct"], "1 skipped"),
        ([plugin, plugin, "fft:4"], "nothing was compared"),
    ]:
        done = twiddle("compare", *arguments)
        assert done.status == 2, arguments
        assert cause in done.stderr


@pytest.mark.parametrize(
    ("extra", "verdict"), [("", "unchanged"), ("y[3] = NAN", "wrong"), ("raise(SIGKILL)", "crashed")]
)
def test_two_plugins(twiddle, plugin, compile_plugin, extra, verdict):
    head = compile_plugin(PLUGIN, f"-DEXTRA={extra}")
    done = twiddle("compare", plugin, head, "fft:2,4", "--no-timing", "--format", "json")
    assert (done.status, verdicts_of(done)) == (int(verdict != "unchanged"), {"mine": verdict})


@pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="Valgrind cannot run a sanitized program")
@pytest.mark.skipif(not shutil.which("valgrind"), reason="Valgrind is not installed")
def test_instructions_are_counted_exactly(twiddle, plugin, compile_plugin):
    head = compile_plugin(PLUGIN, r'-DEXTRA=__asm__ volatile(".rept 1000\nnop\n.endr")')
    done = twiddle("compare", plugin, head, "fft:2", "--instructions", "--no-timing", "--format", "json")
    case = cases_of(done)["mine"]
    assert (done.status, case["verdict"]) == (1, "more-instructions")
    assert case["head"]["instructions"] - case["base"]["instructions"] == 1000
    assert case["base"]["instructions"] < 200
    assert "AVX-512" in done.stdout


@pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="Valgrind cannot run a sanitized program")
@pytest.mark.skipif(
    not shutil.which("valgrind") or not shutil.which("clang"), reason="needs Valgrind and Clang"
)
def test_debug_information_that_valgrind_cannot_read_is_no_obstacle(twiddle, root, tmp_path):
    plugin, source = tmp_path / "clang.so", root / "examples" / "plugin" / "stockham.c"
    (tmp_path / "more.c").write_text("int another_unit(int x) { return x + 1; }\n")
    flags = ["-O2", "-gdwarf-5", "-shared", "-fPIC", "-I", root / "kernels" / "include", "-o", plugin]
    subprocess.run(["clang", *flags, source, tmp_path / "more.c", "-lm"], check=True)
    done = twiddle("compare", plugin, plugin, "fft:64", "--instructions", "--no-timing", "--format", "json")
    assert done.status == 0, done.text
    assert json.loads(done.stdout)["cases"][0]["head"]["instructions"] > 1000


def test_instructions_need_valgrind(twiddle, plugin, tmp_path):
    done = twiddle("compare", plugin, plugin, "fft:2", "--instructions", env={"PATH": tmp_path})
    assert done.status == 2
    assert "needs Valgrind" in done.stderr


def test_the_worker_speaks_version_1(twiddle):
    """Later releases drive this one with these very lines, and the other way round."""
    case = '"problem": "fft:1024:f64", "kernel": "split-radix"'
    conversation = [
        ('{"request": "time", "executions": 1}', "failed"),
        ('{"request": "hello", "protocols": [7]}', "failed"),
        ('{"request": "hello", "protocols": [1, 7], "seed": 1, "a_later_field": {}}', "ok"),
        ('{"request": "kernels", "problem": "fft:1024:f64"}', "ok"),
        (f'{{"request": "check", {case}, "max_seconds": 1}}', "ok"),
        (f'{{"request": "prepare", {case}}}', "ok"),
        ('{"request": "time", "executions": 3}', "ok"),
        ('{"request": "mark"}', "ok"),
        (f'{{"request": "check", {case}, "max_seconds": 1e-12}}', "skipped"),
        ('{"request": "check", "problem": "fft:7:f64", "kernel": "split-radix"}', "unsupported"),
        ('{"request": "check", "problem": "fft:8:f64", "kernel": "a-later-kernel"}', "unsupported"),
        ('{"request": "kernels", "problem": "a-later-kind:8:f64"}', "unsupported"),
        ('{"request": "a-later-request"}', "unsupported"),
        ("not JSON", "failed"),
    ]
    done = twiddle("compare-worker", input="".join(query + "\n" for query, _ in conversation))
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.status == 0
    assert [reply["status"] for reply in replies] == [status for _, status in conversation]
    assert all(reply["reason"] for reply in replies if reply["status"] != "ok")
    hello, kernels, check, _, time = replies[2:7]
    assert hello["protocol"] == 1
    assert hello["program"].startswith("twiddle ")
    assert "split-radix" in kernels["kernels"]
    assert check["operations"] == 34824
    assert 0 < check["error"] < 1e-15
    assert time["nanoseconds"] > 0
    assert "compare-worker" not in twiddle("--help").text
