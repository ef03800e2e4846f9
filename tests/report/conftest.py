"""From results to what a report is handed, and to what it says."""

import pytest
from report_reading import Undrawn

from twiddle_report.data.model import InputError


@pytest.fixture(scope="session")
def analyse(twiddle, tmp_path_factory):
    """analyse(*sources) takes `Results`, paths and options. It raises InputError if the program refuses."""

    def run(*sources):
        folder = tmp_path_factory.mktemp("results")
        paths = [s.write(folder / f"{i}.json") if hasattr(s, "cases") else s for i, s in enumerate(sources)]
        outcome = twiddle("analyse", *paths)
        if outcome.status == 2:
            raise InputError(outcome.stderr)
        assert outcome.status == 0, outcome.text
        return outcome.stdout

    return run


@pytest.fixture(scope="session")
def undrawn(analyse):
    return lambda *sources: Undrawn(analyse(*sources))
