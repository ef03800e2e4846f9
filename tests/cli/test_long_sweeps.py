"""A sweep loses nothing to a kill, Ctrl-C or a full disk, and splits over machines."""

import json
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

BRIEF = ["--benchmark_min_time=0.0005", "--benchmark_repetitions=2"]


def names(results):
    return [(case["problem"], case["kernel"], case["status"]) for case in results["cases"]]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


@pytest.fixture
def stuck(program, planted, tmp_path):
    """A sweep that has visited two problems and hangs in the third: its process, worker and arguments."""
    arguments = ["run", "fft:8..64", "--plugin", planted, "--kernels", "hang_at_32,split-radix", *BRIEF]
    arguments += ["--timeout", "600", "--out", tmp_path / "out.json"]
    (tmp_path / "out.json").write_text("earlier")
    with subprocess.Popen(
        [program, *arguments],
        env=os.environ | {"PLANTED_HANG": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        worker = next(int(line.split()[-1]) for line in process.stderr if line.startswith("hanging in"))
        yield process, worker, arguments
        process.kill()


def test_ctrl_c_leaves_a_valid_file_and_no_worker(stuck, twiddle, read_results, tmp_path):
    process, worker, arguments = stuck
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(120) == -signal.SIGINT
    assert is_gone(worker)
    before = read_results(tmp_path / "out.json")
    assert not before["context"]["complete"]
    assert [case["n"] for case in before["cases"]] == [8, 8, 16, 16]

    assert twiddle(*arguments, "--resume").status == 0
    after = read_results(tmp_path / "out.json")
    assert after["context"]["complete"]
    assert len(after["cases"]) == 8
    assert [case["error"] for case in after["cases"][:4]] == [case["error"] for case in before["cases"]]
    assert (len(before["benchmarks"]), len(after["benchmarks"])) == (4, 16)
    assert [row["real_time"] for row in after["benchmarks"][:8:2]] == [
        row["real_time"] for row in before["benchmarks"]
    ]
    assert os.listdir(tmp_path) == ["out.json"]


def test_first_results_are_shown_while_the_sweep_runs(stuck):
    process, _, _ = stuck
    assert "split-radix" in next(line for line in process.stdout if "fft:16:f64" in line)


def test_a_kill_leaves_the_earlier_file_and_no_worker(stuck, twiddle, tmp_path):
    process, worker, arguments = stuck
    assert "another sweep is writing" in twiddle(*arguments).stderr
    process.kill()
    wait_until(lambda: is_gone(worker))
    assert (tmp_path / "out.json").read_text() == "earlier"
    with (tmp_path / "out.json.partial").open("a") as journal:
        journal.write('[{"problem":"fft:32:f64","ker')
    assert "0 of 4 problems are done, and 2 begun" in twiddle(*arguments, "--resume").stderr


def test_forgetting_resume_keeps_the_unfinished_sweep(stuck, twiddle, tmp_path):
    process, _, arguments = stuck
    process.kill()
    process.wait()
    journal = (tmp_path / "out.json.partial").read_text()
    assert twiddle(*arguments).status == 0
    assert (tmp_path / "out.json.partial.old").read_text() == journal


def test_kills_at_random_moments_resume_to_the_same_cases(program, twiddle, read_results, tmp_path):
    arguments = ["run", "fft:1..12+1", "--kernels", "split-radix,bluestein", *BRIEF, "--out"]
    assert twiddle(*arguments, tmp_path / "whole.json").status == 0
    out, journal = tmp_path / "out.json", tmp_path / "out.json.partial"

    def finished():
        return journal.read_bytes().count(b"\n") if journal.exists() else 0

    moments = random.Random(1)
    for lines in sorted(moments.sample(range(18), 8)):
        with subprocess.Popen([program, *arguments, out, "--resume"], stdout=subprocess.DEVNULL) as process:
            wait_until(lambda lines=lines, process=process: process.poll() is not None or finished() >= lines)
            time.sleep(moments.uniform(0, 0.02))
            process.kill()
    assert twiddle(*arguments, out, "--resume").status == 0
    resumed, whole = read_results(out), read_results(tmp_path / "whole.json")
    assert names(resumed) == names(whole)
    assert [row["name"] for row in resumed["benchmarks"]] == [row["name"] for row in whole["benchmarks"]]


def plans_made(twiddle, planted, tmp_path, kernel):
    """The size and process of each plan for a sweep's own problems, in order."""
    log = tmp_path / "plans"
    arguments = ["fft:32..256", "--plugin", planted, "--kernels", kernel, "--benchmark_min_time=0.0005"]
    arguments += ["--benchmark_repetitions=5", "--out", tmp_path / "out.json"]
    assert twiddle("run", *arguments, env={"PLANTED_LOG": log}).status == 0
    rows = json.loads((tmp_path / "out.json").read_text())["benchmarks"]
    assert [row["pass"] for row in rows] == [0, 1, 2, 3, 4] * 4
    plans = [tuple(map(int, line.split())) for line in log.read_text().splitlines()]
    return [plan for plan in plans if plan[0] >= 32]


def test_each_pass_visits_every_problem_in_a_fresh_process_and_another_order(twiddle, planted, tmp_path):
    visits = [size for size, _ in dict.fromkeys(plans_made(twiddle, planted, tmp_path, "logger"))]
    passes = [tuple(visits[start : start + 4]) for start in range(0, len(visits), 4)]
    assert [sorted(sizes) for sizes in passes] == [[32, 64, 128, 256]] * 5
    assert len(set(passes)) > 2


def test_a_worker_killed_while_it_waits_costs_no_case(program, planted, read_results, tmp_path):
    log, out = tmp_path / "plans", tmp_path / "out.json"
    command = [
        program,
        "run",
        "fft:32..512",
        "--plugin",
        planted,
        "--kernels",
        "slow_planner",
        *BRIEF,
        "-o",
        out,
    ]
    environment = os.environ | {"PLANTED_LOG": str(log)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if "fft:32:f64" in line)
        os.kill(int(log.read_text().split()[1]), signal.SIGKILL)
        process.communicate()
    assert process.returncode == 0
    assert len(read_results(out)["benchmarks"]) == 5 * 2


def test_costly_planning_is_paid_once(twiddle, planted, tmp_path):
    assert [size for size, _ in plans_made(twiddle, planted, tmp_path, "slow_planner")] == [32, 64, 128, 256]


@pytest.mark.parametrize(
    ("field", "cause"),
    [("cpu_model", "machine"), ("host_name", "machine"), ("build_id", "build"), ("sweep_id", "problems")],
)
def test_resume_refuses_a_file_from_elsewhere(twiddle, tmp_path, field, cause):
    out = tmp_path / "out.json"
    arguments = ["check", "fft:8", "--kernels", "direct", "--out", out, "--resume"]
    assert twiddle(*arguments).status == 0
    assert "other settings (seed" in twiddle(*arguments, "--seed", 2).stderr
    results = json.loads(out.read_text())
    results["context"][field] = "other"
    out.write_text(json.dumps(results))
    outcome = twiddle(*arguments)
    assert outcome.status == 2
    assert cause in outcome.stderr
    assert json.loads(out.read_text()) == results


def test_an_unwritable_path_is_reported_before_the_sweep(twiddle, tmp_path):
    for path in (tmp_path / "missing" / "out.json", tmp_path):
        outcome = twiddle("run", "fft:8", "--out", path)
        assert (outcome.status, outcome.stdout) == (2, "")
        assert "cannot write" in outcome.stderr


@pytest.mark.parametrize("room", [100, 4000])
def test_a_full_disk_is_reported_and_the_earlier_file_stays(program, twiddle, read_results, tmp_path, room):
    out = tmp_path / "out.json"
    out.write_text("earlier")
    arguments = ["check", "fft:1..40+1", "--kernels", "direct", "--out", out]
    done = subprocess.run(
        [program, *arguments],
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 2
    assert b"cannot write" in done.stderr
    assert out.read_text() == "earlier"
    if room > 100:
        assert twiddle(*arguments, "--resume").status == 0
        assert len(read_results(out)["cases"]) == 40


def test_shards_make_up_the_sweep(sweep):
    arguments = ["check", "fft:1..8+1", "dct2:256", "--kernels", "direct,fftw-estimate"]
    _, whole, _ = sweep(*arguments)
    shards = [sweep(*arguments, "--shard", f"{index}/3")[1] for index in (1, 2, 3)]
    assert sorted(name for shard in shards for name in names(shard)) == sorted(names(whole))
    assert {shard["context"]["sweep_id"] for shard in shards} == {whole["context"]["sweep_id"]}
    assert shards[1]["context"]["shard"] == {"index": 2, "count": 3}


def test_results_sent_to_standard_output_add_to_its_file(program, tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        command = [program, "check", "fft:8", "--kernels", "direct", "--out", "/dev/stdout"]
        subprocess.run(command, stdout=stream, check=True)
    assert log.read_text().startswith('earlier\n{"context"')
