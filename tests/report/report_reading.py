"""Ways for tests to look into a report."""

import csv
import io

from twiddle_report.compose import compose
from twiddle_report.data.loading import load_runs
from twiddle_report.data.runs import label
from twiddle_report.document import Bullets, Glance, Table
from twiddle_report.output.data_files import data_files


class Undrawn:
    """All that a report says, without the time it takes to draw."""

    def __init__(self, analysis):
        self.runs = load_runs(analysis)
        label(self.runs)
        self.document, self.presenter = compose(self.runs, "Title", all_figures=False)
        self.blocks = self.document.blocks()
        self.sentences = " ".join(i for b in self.blocks if isinstance(b, Bullets) for i in b.items)

    def table(self, title):
        found = next(block for block in self.blocks if isinstance(block, Table) and block.title == title)
        return [[str(cell) for cell in row] for row in found.rows]

    def glance(self):
        """By the name of a row, its answers."""
        (glance,) = [block for block in self.document.sections[0].blocks if isinstance(block, Glance)]
        return {row[0]: [str(cell) for cell in row[1:]] for table in glance.tables for row in table.rows}

    @property
    def answers(self):
        return self.table("The fastest correct kernel")

    def charts(self, stem):
        return [chart for chart in self.document.charts() if chart.stem == stem]

    def curves(self, stem):
        (chart,) = self.charts(stem)
        return curves_of(chart.panels[0])

    def csv(self, name):
        return list(csv.DictReader(io.StringIO(data_files(self.runs)[f"data/{name}.csv"].decode())))


def curves_of(panel):
    return {series.name: {point.x: point.y for point in series.points} for series in panel.series}
