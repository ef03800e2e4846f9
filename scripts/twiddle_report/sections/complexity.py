"""Fitted slopes and laws, for time and for operation counts."""

from collections.abc import Callable, Iterator

from twiddle_report import wording
from twiddle_report.data.model import Growth, Sweep
from twiddle_report.document import Cell, Kernels, Table
from twiddle_report.sections.presenter import Presenter, qualified

_MODELS = {"n log2 n": "n log₂ n", "n log2^2 n": "n log₂² n", "n^2": "n²", "n^3": "n³"}
_NOTE = (
    "A law is named only where it fits and the data rule out n, n log₂ n, n² and n³ otherwise; for a "
    "Toeplitz solver, also n log₂² n. While another length is held fixed, there is a slope only."
)


def _departure(growth: Growth) -> str:
    if not (departure := growth.departure):
        return ""
    span = wording.ratio_span([departure.least, departure.most])
    return (
        f"at {wording.size(int(departure.size))}, outgrowing {departure.cache}: {span} the law from there on"
    )


def _row(growth: Growth, constant_in_words: Callable[[float], str]) -> list[Cell]:
    sizes = f"{wording.size(int(growth.first))} to {wording.size(int(growth.last))}"
    law, words = growth.law, "undecided"
    if law:
        words = f"{constant_in_words(law.constant)} × {_MODELS.get(law.model, law.model)}"
        words += f" up to {wording.size(int(law.last))}" * (law.last < growth.last)
    return [
        Kernels([growth.kernel]),
        qualified(growth.sizes, sizes if growth.variable == "n" else f"{sizes} {growth.variable}"),
        f"{growth.slope:.2f} ± {growth.margin:.2f}",
        words,
        f"{law.misfit - 1:.0%}" if law else "",
        _departure(growth),
    ]


def complexity(show: Presenter, sweep: Sweep) -> Iterator[Table]:
    place = {kernel: index for index, kernel in enumerate(show.ordered(sweep.kernels()))}
    measures: list[tuple[str, Callable[[float], str]]] = [
        ("time", wording.duration),
        ("operations", wording.number),
    ]
    for (name, in_words), growths in zip(measures, [sweep.time_growths, sweep.count_growths], strict=True):
        if rows := [_row(growth, in_words) for growth in sorted(growths, key=lambda one: place[one.kernel])]:
            headings = ["Kernel", "Sizes", "Log-log slope", "Law", "Typical miss", "Leaves the law"]
            columns = len(headings) - (not any(growth.departure for growth in growths))
            yield Table(f"Growth of {name}", headings[:columns], [row[:columns] for row in rows], _NOTE)
