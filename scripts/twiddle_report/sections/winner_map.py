"""The fastest kernel over signal length and taps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from twiddle_report import wording
from twiddle_report.data.model import Contest, Sweep
from twiddle_report.document import Kernels
from twiddle_report.figures.chart import Chart, Panel, Point, categories
from twiddle_report.sections.presenter import Presenter, marked, slug

_FIELDS = {"all": "kernel", "method": "method", "textbook": "textbook method"}


def _map(show: Presenter, sweep: Sweep, contests: Sequence[Contest], among: str) -> Iterator[Chart]:
    lengths = sorted({contest.problem.points for contest in contests})
    taps = sorted({math.prod(contest.problem.taps) for contest in contests})
    if min(len(lengths), len(taps)) < 2 or len(contests) <= max(len(lengths), len(taps)):
        return
    cells = defaultdict(list)
    marks: dict[str, str] = {}
    for contest in contests:
        lead, n, count = contest.leads[among], contest.problem.points, math.prod(contest.problem.taps)
        case = contest.cases[lead.leaders[0]]
        tip = f"{Kernels(lead.leaders, contest.marks)}, n = {n}, {count} taps: {wording.duration(case.time)}"
        cells[case.kernel].append(Point(taps.index(count), lengths.index(n), tip, shaded=lead.is_proven))
        marks |= {case.kernel: case.mark} if case.mark else {}
    rivals = {kernel for contest in contests for kernel in contest.cases if among == "all"}
    yield Chart(
        slug(sweep.shape.name, "map", _FIELDS[among]),
        f"{sweep.shape.title}: the fastest {_FIELDS[among]}",
        categories("Filter length (taps)", [wording.size(count) for count in taps]),
        categories("Signal length n (samples)", [wording.size(n) for n in lengths]),
        [Panel(marked(show.series(cells, joined=False), marks))],
        show.subtitle(sweep.run, show.ordered(rivals), "White cells: no lead beyond noise"),
    )


def winner_maps(show: Presenter, sweep: Sweep) -> Iterator[Chart]:
    """A field that has the same winners as a wider one gets no map of its own."""
    drawn = []
    for among in list(_FIELDS)[: None if show.is_featured(sweep) else 2]:
        contests = [contest for contest in sweep.contests if contest.problem.taps and among in contest.leads]
        winners = [contest.leads[among].leaders[0] for contest in contests]
        if winners not in drawn and any(contest.leads[among].is_contested for contest in contests):
            drawn.append(winners)
            yield from _map(show, sweep, contests, among)
