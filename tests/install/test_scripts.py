"""scripts/setup and scripts/run, with stand-ins for the package manager and the build."""

import json
import os
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.skipif("TWIDDLE_SANITIZED" in os.environ, reason="it tests the shell scripts")


class Checkout:
    """A copy of the scripts in a path with a space, whose PATH holds only basic tools and stand-ins."""

    def __init__(self, root, folder):
        self.folder = folder
        self.top = folder / "my checkout"
        self.tools = folder / "tools"
        self.log = folder / "log"
        shutil.copytree(root / "scripts", self.top / "scripts")
        self.tools.mkdir()
        self.log.touch()
        for tool in ("bash", "date", "dirname", "env", "ln", "mkdir", "mktemp", "nproc", "rmdir", "sed"):
            (self.tools / tool).symlink_to(shutil.which(tool))

    def stand_in(self, name, body):
        path = self.tools / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)

    def debian(self, missing, user=0):
        self.stand_in("dpkg-query", f'case " {missing} " in *" $3 "*) exit 1 ;; esac; echo "<installed>"')
        self.stand_in("apt-get", f'echo "apt-get $*" >> "{self.log}"')
        self.stand_in("id", f"echo {user}")

    def calls(self):
        return self.log.read_text().splitlines()

    def run(self, script, *arguments):
        environment = os.environ | {"PATH": str(self.tools), "TWIDDLE_NO_INSTALL": ""}
        command = [self.top / "scripts" / script, *arguments]
        return subprocess.run(command, capture_output=True, text=True, env=environment, cwd=self.folder)


@pytest.fixture
def checkout(root, tmp_path):
    return Checkout(root, tmp_path)


@pytest.fixture
def built(checkout, program):
    checkout.debian(missing="")
    checkout.stand_in("cmake", "true")
    (checkout.top / "build").mkdir()
    (checkout.top / "build/twiddle").symlink_to(program)
    return checkout


def test_setup_installs_only_what_is_missing_and_says_so(checkout):
    checkout.debian(missing="cmake libhwy-dev chromium")
    done = checkout.run("setup")
    assert (done.returncode, done.stderr) == (0, "Installing missing packages: cmake libhwy-dev\n")
    update, install = checkout.calls()
    assert update.endswith(" update")
    assert install.endswith(" --no-install-recommends cmake libhwy-dev")


def test_setup_is_silent_when_nothing_is_missing(checkout):
    checkout.debian(missing="", user=1000)
    for tool in ("grep", "tr"):
        (checkout.tools / tool).symlink_to(shutil.which(tool))
    (checkout.top / ".venv/bin").mkdir(parents=True)
    checkout.stand_in("python", f'grep -o "nanobind==[0-9.]*" "{checkout.top}/scripts/setup"')
    (checkout.tools / "python").rename(checkout.top / ".venv/bin/python")
    done = checkout.run("setup", "--tests")
    assert (done.returncode, done.stderr, checkout.calls()) == (0, "", [])


def test_setup_uses_sudo_or_says_what_root_must_run(checkout):
    checkout.debian(missing="cmake", user=1000)
    done = checkout.run("setup")
    assert (done.returncode, checkout.calls()) == (2, [])
    assert "apt-get install --no-install-recommends cmake" in done.stderr

    checkout.stand_in("sudo", f'echo sudo >> "{checkout.log}"; exec "$@"')
    assert checkout.run("setup").returncode == 0
    assert [call.split()[0] for call in checkout.calls()] == ["sudo", "apt-get"] * 2


def test_setup_stops_when_the_installation_fails(checkout):
    checkout.debian(missing="cmake")
    checkout.stand_in("apt-get", "exit 100")
    done = checkout.run("setup")
    assert done.returncode == 2
    assert "could not install cmake" in done.stderr


def test_setup_lists_the_packages_without_apt(checkout):
    done = checkout.run("setup")
    assert done.returncode == 0
    assert "no APT" in done.stderr and "libfftw3-dev" in done.stderr


@pytest.mark.parametrize("script", ["setup", "run", "test", "lint", "test-install"])
def test_help_does_nothing_else(checkout, script):
    checkout.debian(missing="cmake")
    done = checkout.run(script, "--help")
    assert (done.returncode, checkout.calls()) == (0, [])
    assert done.stdout.startswith("Usage: ") and f"scripts/{script}" in done.stdout


def test_run_ends_in_a_report_and_finds_the_speech_recording(built):
    done = built.run("run", "fft:64", "--kernels", "simd", "--input", "Front_Center.wav")
    assert done.returncode == 0, done.stderr
    latest = (built.top / "build/runs/latest").resolve()
    assert done.stdout.splitlines()[-1] == f"Report: {latest / 'index.html'}"
    assert "Front_Center.wav" in json.loads((latest / "results.json").read_text())["context"]["input"]


def test_run_reports_a_finding_and_keeps_its_status_and_the_users_file(built):
    done = built.run("run", "fft:64", "--kernels", "simd,fftw", "--tolerance", "1e-30", "--out=mine.json")
    assert done.returncode == 1, done.stderr
    assert (built.top / "build/runs/latest/index.html").is_file()
    assert {case["status"] for case in json.loads((built.folder / "mine.json").read_text())["cases"]} == {
        "wrong"
    }


def test_run_leaves_nothing_behind_after_a_mistake(built):
    done = built.run("run", "fft:0")
    assert done.returncode == 2
    assert not list((built.top / "build/runs").iterdir())
