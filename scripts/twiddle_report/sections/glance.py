"""The answers at a glance: who leads each family of problems and each application, in a word or three."""

from collections import Counter
from collections.abc import Mapping, Sequence

from twiddle_report.data.model import EVERY_SIZE, Contest, Part, Run, Shape
from twiddle_report.document import Cell, Glance, Link, Scope, Table
from twiddle_report.sections.answers import told_parts
from twiddle_report.sections.presenter import anchor, qualified

_MOST = 0.75
_MOST_ROWS = 20
_PRECISIONS = ("f64", "f32")
# By what follows a row's name: the fields of its two answers.
_QUESTIONS = {"": ("all", "library"), "worst block": ("worst_block", "library_worst_block")}
_NOTE = (
    "A name alone is the fastest, or within noise of it, at every problem. "
    "“Mostly” and “or” cover at least three in four. – was not timed."
)


def _row_name(shape: Shape) -> str:
    if shape.group or shape.subject:
        return shape.group or {"image": "Image convolution", "stream": "Streams"}[shape.subject]
    if shape.family in ("fft", "rfft") and shape.rank > 1:
        return "FFT, 2-D and more"
    if shape.kind.endswith("mdct"):
        return "MDCT"
    return {"fft": "Complex FFT", "rfft": "Real FFT", "trig": "DCT and DST"}.get(shape.family, shape.noun)


def _voters(parts: Sequence[Part], among: str) -> list[Contest]:
    """Without a run of every size, which would outvote all else, and without problems that lack a kernel
    which leads others: it might have led those too."""
    sparse = [part for part in parts if part.name != EVERY_SIZE] or parts
    contests = list({t.problem: t for part in sparse for t in part.timed if among in t.leads}.values())
    winners = {contest.leads[among].leaders[0] for contest in contests}
    fair = [contest for contest in contests if winners <= contest.tried]
    return fair if 2 * len(fair) >= len(contests) else contests


def _answer(parts: Sequence[Part], among: str) -> str:
    contests = [contest for part in parts for contest in part.timed if among in contest.leads]
    leads = [contest.leads[among].leaders for contest in _voters(parts, among)]
    if not leads:
        return ""
    wins = Counter(leaders[0] for leaders in leads)

    def by_lead(rest: Sequence[Sequence[str]]) -> list[tuple[str, int]]:
        counts = Counter(kernel for leaders in rest for kernel in leaders)
        return sorted(counts.items(), key=lambda item: (-item[1], -wins[item[0]]))

    def named(kernel: str) -> str:
        return kernel + "*" * any(contest.marks.get(kernel) for contest in contests)

    ranked = by_lead(leads)
    if always := [k for k, _ in ranked if all(k in contest.leads[among].leaders for contest in contests)]:
        return " ≈ ".join(map(named, always[:2]))
    first, count = ranked[0]
    if count >= _MOST * len(leads):
        return f"mostly {named(first)}"
    second, more = by_lead([leaders for leaders in leads if first not in leaders])[0]
    return f"{named(first)} or {named(second)}" if count + more >= _MOST * len(leads) else "varies"


def _cell(row: Sequence[Part], precision: str, among: str) -> Cell:
    parts = [part for part in row if part.sweep.shape.precision == precision]
    if not (answer := _answer(parts, among)):
        return "–"
    plainest = max(parts, key=lambda part: (not part.sweep.shape.options, len(part.sweep.contests)))
    return Link(answer, anchor(plainest.sweep.shape))


def _table(heading: str, named_rows: Mapping[str, Sequence[Part]]) -> Table:
    present = {part.sweep.shape.precision for row in named_rows.values() for part in row}
    precisions = [p for p in _PRECISIONS if p in present]
    rows: list[list[Cell]] = []
    scopes = []
    for name, row in named_rows.items():
        contests = [contest for part in row for contest in part.timed]
        own = {part.sweep.shape.precision for part in row}
        tasks = tuple(dict.fromkeys(task for contest in contests for task in contest.problem.tasks))
        for question, fields in _QUESTIONS.items():
            if any(fields[0] in contest.leads for contest in contests):
                cells = [_cell(row, precision, among) for precision in precisions for among in fields]
                rows.append([qualified(name, question), *cells])
                scopes.append(Scope(tasks, min(own) if len(own) == 1 else ""))
    columns = [(precision, words) for precision in precisions for words in ("overall", "library")]
    return Table(
        "",
        [heading, *map(" ".join, columns)],
        rows[:_MOST_ROWS],
        f"And {len(rows) - _MOST_ROWS} more, under “At each size”." * (len(rows) > _MOST_ROWS),
        folded=False,
        about=scopes[:_MOST_ROWS],
        precisions=["", *(precision for precision, _ in columns)],
    )


def glance(run: Run) -> Glance:
    tables: dict[str, dict[str, list[Part]]] = {"Family": {}, "Application": {}}
    for part in told_parts(run):
        group = part.sweep.shape.group
        rows = tables["Application" if group and group == part.timed[0].problem.application else "Family"]
        rows.setdefault(_row_name(part.sweep.shape), []).append(part)
    filled = [_table(heading, rows) for heading, rows in tables.items() if rows]
    return Glance(
        qualified("The fastest kernel overall, and the fastest outside library", run.label), _NOTE, filled
    )
