"""The time of one block of a stream. A convolver is chosen by its worst block."""

from collections.abc import Iterator

from twiddle_report import wording
from twiddle_report.data.model import BlockTimes, Case, Contest, Part, Sweep
from twiddle_report.document import Cell, Kernels, Table
from twiddle_report.figures.chart import Axis, Chart, Look, Panel, Point, Rule, Scale, Series, categories
from twiddle_report.figures.looks import BLUE, GUIDES, INK, VERMILION
from twiddle_report.sections.presenter import MOST_ROWS, Finding, Presenter, point, qualified

_DEADLINE = "deadline at 48 kHz"
_SAMPLE_NS = 1e9 / 48000
_LOOKS = {
    "mean": Look(BLUE, "o"),
    "99th percentile": Look(INK, "D", filled=False),
    "worst": Look(VERMILION, "s"),
}


def _by_worst(contest: Contest) -> list[tuple[Case, BlockTimes]]:
    return sorted(((c, c.block) for c in contest.ranking if c.block), key=lambda one: one[1].worst)


def _in_words(times: BlockTimes) -> str:
    return ", ".join(f"{name} {wording.duration(time)}" for name, time in zip(_LOOKS, times, strict=True))


def _curve_charts(show: Presenter, part: Part) -> list[Chart]:
    curves = {
        kernel: [point(part, t, c, c.block.worst, _in_words(c.block)) for t, c in curve if c.block]
        for kernel, curve in part.curves(lambda case: case.block).items()
    }
    deadline = [Point(contest.x, contest.problem.block * _SAMPLE_NS) for contest in part.timed]
    panel = Panel([*show.series(curves), Series(_DEADLINE, GUIDES[0], deadline, is_guide=True)])
    axis = Axis("Time of the worst block", Scale.TIME, include=[deadline[0].y])
    return show.curve_charts(part, "worst block", "worst block", axis, panel)


def _list_chart(show: Presenter, part: Part) -> Chart:
    contest = part.timed[0]
    timed = _by_worst(contest)
    series = [
        Series(
            name,
            look,
            [
                Point(times[i], row, f"{case.kernel}: {_in_words(times)}")
                for row, (case, times) in enumerate(timed)
            ],
            joined=False,
        )
        for i, (name, look) in enumerate(_LOOKS.items())
    ]
    deadline = contest.problem.block * _SAMPLE_NS
    x = Axis("Time of a block", Scale.TIME, include=[deadline])
    names = categories("", [str(Kernels([case.kernel], contest.marks)) for case, _ in timed])
    panel = Panel(series, verticals=[Rule(deadline, "48 kHz")])
    chart = show.chart(part, "blocks", "time of a block", x, names, [panel])
    chart.caption = f"The dashed line is the {_DEADLINE}."
    return chart


def _caveats(part: Part) -> Iterator[str]:
    cases = [case for contest in part.timed for case, _ in _by_worst(contest)]
    yield from dict.fromkeys(f"{case.kernel}: {case.note}." for case in cases if case.note)
    if cut := list(dict.fromkeys(case.kernel for case in cases if case.block_note)):
        yield f"Too few blocks were timed to be sure of the worst for {wording.listing(cut, 4)}."
    if any(case.problem.points < case.problem.taps[0] for case in cases):
        yield "A stream that is shorter than its taps is best judged by its mean block, not its whole time."


def block_table(part: Part) -> Iterator[Table]:
    rows: list[list[Cell]] = []
    problems = []
    for contest in part.timed:
        for place, (case, times) in enumerate(_by_worst(contest)):
            share = wording.number(100 * times.worst / (contest.problem.block * _SAMPLE_NS), 2)
            figures = [*map(wording.duration, times), f"{share}%"]
            rows.append(
                ["" if place else contest.problem.text, Kernels([case.kernel], contest.marks), *figures]
            )
            problems.append(contest.problem)
    if rows:
        headings = ["Problem", "Kernel", *map(str.capitalize, _LOOKS), f"Worst ÷ {_DEADLINE}"]
        title = qualified("Time of a block", part.name or part.sweep.shape.group)
        note = "The best worst block comes first. These times have no interval, so a tenth counts as noise."
        note = " ".join([note, *_caveats(part)])
        yield Table(title, headings, rows[:MOST_ROWS], note, about=problems[:MOST_ROWS])


def block_charts(show: Presenter, part: Part) -> list[Chart]:
    if not any(map(_by_worst, part.timed)):
        return []
    return _curve_charts(show, part) if len(part.timed) > 1 else [_list_chart(show, part)]


def blocks(show: Presenter, sweep: Sweep) -> Iterator[Finding]:
    for part in sweep.parts:
        yield from block_charts(show, part)
        yield from block_table(part)
