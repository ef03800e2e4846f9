"""A folder in which to run the program on arrays and bytes."""

import json

import numpy as np
import pytest


class Workspace:
    """Runs the program in a folder. An argument that is an array or bytes is first saved there."""

    def __init__(self, twiddle, folder):
        self.twiddle = twiddle
        self.folder = folder

    def saved(self, argument, position):
        if isinstance(argument, np.ndarray):
            np.save(self.folder / f"in{position}.npy", argument)
            return f"in{position}.npy"
        if isinstance(argument, bytes):
            (self.folder / f"in{position}").write_bytes(argument)
            return f"in{position}"
        return argument

    def run(self, *arguments, **options):
        saved = [self.saved(argument, position) for position, argument in enumerate(arguments)]
        return self.twiddle(*saved, cwd=self.folder, **options)

    def succeed(self, *arguments, **options):
        self.last = self.run(*arguments, **options)
        assert self.last.status == 0, self.last.text
        return self.last

    def array(self, *arguments, **options):
        self.succeed(*arguments, "--out", "out.npy", **options)
        return np.load(self.folder / "out.npy")

    def error(self, *arguments, **options):
        outcome = self.run(*arguments, **options)
        assert (outcome.status, outcome.stdout) == (2, ""), outcome.text
        return outcome.stderr

    def plotted(self, *arguments):
        """The data that Python is given to draw."""
        spy = self.folder / "spy"
        spy.write_text('#!/bin/sh\nfor word; do case $word in *.json) cp "$word" drawn.json;; esac; done\n')
        spy.chmod(0o755)
        self.succeed(*arguments, "--out", "plot.svg", env={"TWIDDLE_PYTHON": spy})
        return json.loads((self.folder / "drawn.json").read_text())

    @staticmethod
    def copying(source):
        """The arguments that pass a signal through unchanged: a direct convolution with the one tap 1."""
        return "apply", "conv:taps=1", source, "impulse", "--kernel", "direct"

    def read(self, source, *arguments, **options):
        return self.array(*self.copying(source), *arguments, **options)


@pytest.fixture
def work(twiddle, tmp_path):
    return Workspace(twiddle, tmp_path)
