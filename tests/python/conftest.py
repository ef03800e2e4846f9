"""The package under test is the one that was built beside the program."""

import importlib
import os
import sys

import pytest


@pytest.fixture(scope="session")
def package(program):
    folder = program.parent / "python"
    if not any(folder.glob("twiddle/_core.*")):
        required = os.environ.get("TWIDDLE_REQUIRE_PEERS") and not os.environ.get("TWIDDLE_SANITIZED")
        (pytest.fail if required else pytest.skip)("this build has no Python package")
    sys.path.insert(0, str(folder))
    return importlib.import_module("twiddle")
