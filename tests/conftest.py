"""Fixtures shared by all the Python tests."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Outcome:
    """How a run of the program ended."""

    status: int
    stdout: str
    stderr: str

    @property
    def text(self):
        return self.stdout + self.stderr


@pytest.fixture(autouse=True)
def _no_terminal_width(monkeypatch):
    """The program would fit its tables to it. Importing readline sets it behind the back of os.environ."""
    monkeypatch.delenv("COLUMNS", raising=False)
    os.unsetenv("COLUMNS")


@pytest.fixture(scope="session")
def root():
    """The top of the source tree."""
    return ROOT


@pytest.fixture(scope="session")
def program():
    """The program under test: TWIDDLE_PROGRAM, or build/twiddle."""
    path = Path(os.environ.get("TWIDDLE_PROGRAM", ROOT / "build" / "twiddle")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} does not exist: run scripts/test, or set TWIDDLE_PROGRAM", pytrace=False)
    return path


@pytest.fixture(scope="session")
def twiddle(program):
    """twiddle(*arguments, input="", cwd=None, env=None) runs the program. `env` adds to the environment."""

    def run(*arguments, input="", cwd=None, env=None, timeout=600):
        done = subprocess.run(
            [program, *map(str, arguments)],
            input=input.encode() if isinstance(input, str) else input,
            capture_output=True,
            cwd=cwd,
            env=os.environ | {name: str(value) for name, value in (env or {}).items()},
            timeout=timeout,
        )
        stdout, stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        return Outcome(done.returncode, stdout, stderr)

    return run


@pytest.fixture(scope="session")
def compile_plugin(tmp_path_factory):
    """compile_plugin(source, *flags) builds a plugin from a Path or from C text and returns its path."""

    def build(source, *flags):
        folder = tmp_path_factory.mktemp("plugin")
        if isinstance(source, str):
            (folder / "plugin.c").write_text(source)
            source = folder / "plugin.c"
        library = folder / f"{source.stem}.so"
        include = ROOT / "kernels" / "include"
        command = ["cc", "-O2", "-shared", "-fPIC", "-I", include, source, "-o", library, *flags, "-lm"]
        subprocess.run(command, check=True)
        return library

    return build
