"""The times themselves: each kernel at each size, and the winners of each problem in a group."""

from collections.abc import Iterator

from twiddle_report import wording
from twiddle_report.data.model import Contest, Sweep
from twiddle_report.document import Cell, Kernels, Table
from twiddle_report.sections.presenter import MOST_ROWS, Presenter, anchor, qualified


def _leaders(contest: Contest, among: str) -> Cell:
    return Kernels(lead.leaders, contest.marks) if (lead := contest.leads.get(among)) else ""


def _time(contest: Contest, kernel: str) -> str:
    case = contest.cases.get(kernel)
    return wording.duration(case.time) + "*" * bool(case.mark) if case and case.time else ""


def times_by_size(show: Presenter, sweep: Sweep) -> Iterator[Table]:
    for part in (part for part in sweep.parts if 1 < len(part.timed) <= MOST_ROWS):
        kernels = show.ordered(part.curves(lambda case: case.time))
        fields = {
            among: part.winners[among].question for among in ("all", "library") if among in part.winners
        }
        rows: list[list[Cell]] = [
            [t.label, *(_leaders(t, among) for among in fields), *(_time(t, kernel) for kernel in kernels)]
            for t in part.timed
        ]
        headings: list[Cell] = [part.variable, *map(str.capitalize, fields.values())]
        headings += [Kernels([kernel]) for kernel in kernels]
        note = "; ".join(f"* {kernel} {mark}" for kernel, mark in part.marks.items() if mark)
        yield Table(qualified("Times", part.name), headings, rows, note, is_main=part is sweep.main_part)


def group_table(group: Sweep) -> Iterator[Table]:
    rows: list[list[Cell]] = []
    contests = group.parts[0].timed[:MOST_ROWS]
    for contest in contests:
        row: list[Cell] = [contest.label]
        for among in ("all", "library"):
            lead = contest.leads.get(among)
            row += [_leaders(contest, among), _time(contest, lead.leaders[0]) if lead else ""]
        rows.append(row)
    if rows:
        headings = ["Problem", "Fastest kernel", "Time", "Fastest library", "Time"]
        problems = [contest.problem for contest in contests]
        yield Table(group.shape.title, headings, rows, about=problems, anchor=anchor(group.shape))
