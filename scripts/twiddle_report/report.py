"""`twiddle report`: from the program's analysis of results files to a folder."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from twiddle_report.compose import compose
from twiddle_report.data.loading import load_runs
from twiddle_report.data.model import InputError
from twiddle_report.data.runs import label
from twiddle_report.figures.draw import FORMATS
from twiddle_report.output import pages
from twiddle_report.output.data_files import data_files
from twiddle_report.output.folder import check_room, write_report
from twiddle_report.output.pictures import draw_all
from twiddle_report.wording import listing, printable


def report_files(
    analysis: str | bytes, formats: Sequence[str], title: str, all_figures: bool
) -> dict[str, bytes]:
    """The content of every file of the report, by its path in the folder."""
    runs = load_runs(analysis)
    label(runs)
    document, presenter = compose(runs, printable(title) or "Twiddle report", all_figures)
    pictures, figures = draw_all(document.charts(), formats)
    return {
        **figures,
        **data_files(runs),
        "README.md": pages.markdown(document, pictures),
        "index.html": pages.html(document, pictures, presenter.looks),
    }


def _draw(options: argparse.Namespace) -> None:
    for name in options.format:
        if name not in FORMATS:
            raise InputError(f"'{name}' is not a figure format; there are {listing(FORMATS)}")
    if not options.out:
        raise InputError("--out needs the name of a folder")
    folder = Path(options.out)
    try:
        check_room(folder, ["index.html", "README.md"])
        write_report(
            folder,
            report_files(options.analysis.read_bytes(), options.format, options.title, options.all_figures),
        )
    except OSError as error:
        raise InputError(f"cannot write the report in {folder}: {error.strerror}") from error
    sys.stdout.buffer.write(bytes(folder / "index.html") + b"\n")


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="twiddle report")
    parser.add_argument("analysis", type=Path)
    parser.add_argument("--out", required=True)
    parser.add_argument("--format", action="append", default=[], type=str.lower)
    parser.add_argument("--title", default="")
    parser.add_argument("--all-figures", action="store_true")
    try:
        _draw(parser.parse_args(arguments))
    except InputError as error:
        print(f"twiddle: {printable(str(error))}", file=sys.stderr)
        return 2
    return 0
