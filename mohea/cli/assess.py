"""`mohea assess`: compare fronts from any tool."""

from collections.abc import Sequence
from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.storage import write_text
from mohea.cli.terminal import show
from mohea.extras import require
from mohea.results.result import FRONT_FILE, RESULT_FILE
from mohea_system.shell import with_patterns_expanded

_NOTE_WIDTH = 100  # in characters, for the note below a table
_NOTE_INDENT = "  "  # before each of its lines


@click.command("assess")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--out", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Also write CSV and LaTeX."
)
def command(files: Sequence[Path], out: Path | None) -> None:
    """Compare fronts by indicators and tests.

    Each FILE holds one algorithm's runs on the same problem. It is a run's folder, its result.json or its front.csv;
    a folder of run folders; or a text in PISA's layout: a point a line, and a blank line after each run. All
    objectives are minimised.
    """
    require("study", "scipy")
    from mohea.study.assessment import Assessment
    from mohea.study.front_files import aligned, read_runs
    from mohea.study.indicators import NADIR
    from mohea.study.quality_tables import distance_table, fisher_table, indicator_table, values_table

    runs_of = {name: read_runs(path) for name, path in _by_name(with_patterns_expanded(files)).items()}
    all_runs = [run for runs in runs_of.values() for run in runs]
    fronts = {}
    for name, runs in runs_of.items():
        fronts[name] = {number: aligned(run, all_runs) for number, run in enumerate(runs, start=1)}
    assessment = Assessment("", fronts)
    tables = [indicator_table([assessment]), fisher_table(assessment), distance_table([assessment])]
    tables = [table for table in tables if table.rows]

    objectives = next((run.objectives for run in all_runs if run.objectives), ())  # PISA's layout names none
    reference_point = assessment.yardstick.reference_point
    coordinates = ", ".join(f"{value:.12g}" for value in reference_point)
    show(_objectives_line(len(reference_point), objectives))
    show(f"Reference point: {coordinates} ({NADIR} in each, once scaled to [1, 2])")
    show(f"Reference set: {len(assessment.yardstick.reference)} of the points")
    for table in tables:
        note = click.wrap_text(table.note, _NOTE_WIDTH, _NOTE_INDENT, _NOTE_INDENT)
        show(f"\n{table.text()}\n{note}")

    if out:
        out.mkdir(parents=True, exist_ok=True)
        write_text(out / "values.csv", values_table([assessment]).csv())
        for table in tables:
            write_text(out / f"{table.kind}.csv", table.csv())
            write_text(out / f"{table.kind}.tex", table.latex())


def _objectives_line(count: int, names: Sequence[str]) -> str:
    counted = f"{count} objectives" if count > 1 else f"{count} objective"
    return f"{counted}: {', '.join(names)}" if names else counted


def _by_name(files: Sequence[Path]) -> dict[str, Path]:
    """The files by their short names, or by their whole paths if two short names are the same."""
    by_short_name = {_short_name(path): path for path in files}
    if len(by_short_name) == len(files):
        return by_short_name
    for path in files:
        if files.count(path) > 1:
            raise InputError("this file is given twice", path)
    return {str(path): path for path in files}


def _short_name(path: Path) -> str:
    """A file's own name or, for one of the files that every run has, the name of the run's folder."""
    if path.name in (RESULT_FILE, FRONT_FILE):
        return path.absolute().parent.name
    return path.absolute().name
