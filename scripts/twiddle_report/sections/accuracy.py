"""Error against size."""

from collections.abc import Iterator

from twiddle_report import wording
from twiddle_report.data.model import Part, Sweep
from twiddle_report.document import Cell, Kernels, Table
from twiddle_report.figures.chart import Axis, Chart, Panel, Rule, Scale
from twiddle_report.sections.presenter import Finding, Presenter, point

_EPSILON = {"f32": 2.0**-23, "f64": 2.0**-52}


def error_axis(sweep: Sweep) -> Axis:
    solver = sweep.contests[0].problem.is_solver
    epsilon = _EPSILON.get(sweep.shape.precision)
    in_view = [epsilon / 2, epsilon] if epsilon else []  # So that slight differences look slight.
    return Axis("Relative residual" if solver else "Relative L2 error", Scale.LOG, include=in_view)


def _error_charts(show: Presenter, part: Part) -> list[Chart]:
    curves = {
        kernel: [point(part, t, c, c.error, wording.scientific(c.error)) for t, c in curve if c.error]
        for kernel, curve in part.curves(lambda case: case.error).items()
    }
    if len({p.x for points in curves.values() for p in points}) < 2:
        return []
    epsilon = _EPSILON.get(part.sweep.shape.precision)
    panel = Panel(show.series(curves), horizontals=[Rule(epsilon, "ε")] if epsilon else [])
    exact = part.curves(lambda case: case.error == 0)
    caption = "Errors of exactly 0 are not drawn." if exact else ""
    return show.curve_charts(part, "error", "error", error_axis(part.sweep), panel, caption)


def accuracy(show: Presenter, sweep: Sweep) -> Iterator[Finding]:
    for part in sweep.parts:
        if not part.timed or part in show.checked_parts(sweep):
            yield from _error_charts(show, part)
    rows: list[list[Cell]] = []
    for kernel in show.ordered(sweep.kernels()):
        cases = [case for t in sweep.contests if (case := t.cases.get(kernel)) and case.error is not None]
        if cases:
            worst = max(cases, key=lambda case: case.error or 0)
            figures = ["" if x is None else wording.scientific(x) for x in (worst.error, worst.error_bound)]
            rows.append(
                [Kernels([kernel], {kernel: worst.mark}), str(len(cases)), *figures, worst.problem.text]
            )
    if rows:
        yield Table("Largest error", ["Kernel", "Checked", error_axis(sweep).label, "Allowed", "At"], rows)
