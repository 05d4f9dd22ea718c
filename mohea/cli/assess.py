"""`mohea assess`: compare fronts from any tool."""

from collections.abc import Sequence
from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.storage import write_text
from mohea.cli.terminal import show
from mohea.extras import require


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
    from mohea.study.front_files import aligned, runs_in
    from mohea.study.indicators import NADIR
    from mohea.study.quality_tables import distance_table, fisher_table, indicator_table, values_table

    runs = {name: runs_in(path) for name, path in _named(files).items()}
    every = [run for its in runs.values() for run in its]
    fronts = {name: {number: aligned(run, every) for number, run in enumerate(its, 1)} for name, its in runs.items()}
    assessment = Assessment("", fronts)
    tables = [indicator_table([assessment]), fisher_table(assessment), distance_table([assessment])]
    tables = [table for table in tables if table.rows]
    names, corner = next((run.objectives for run in every if run.objectives), ()), assessment.yardstick.reference_point
    show(f"{len(corner)} objective{'s' * (len(corner) > 1)}{': ' * bool(names)}{', '.join(names)}")
    show(f"Reference point: {', '.join(f'{value:.12g}' for value in corner)} ({NADIR} in each, once scaled to [1, 2])")
    show(f"Reference set: {len(assessment.yardstick.reference)} of the points")
    for table in tables:
        show(f"\n{table.text()}\n{click.wrap_text(table.note, 100, '  ', '  ')}")
    if out:
        out.mkdir(parents=True, exist_ok=True)
        write_text(out / "values.csv", values_table([assessment]).csv())
        for table in tables:
            write_text(out / f"{table.kind}.csv", table.csv())
            write_text(out / f"{table.kind}.tex", table.latex())


def _named(files: Sequence[Path]) -> dict[str, Path]:
    """Each by its own name or its run's, or by its whole path where names clash."""
    names = [
        (path.absolute().parent if path.name in ("result.json", "front.csv") else path.absolute()).name
        for path in files
    ]
    if len(set(names)) == len(files):
        return dict(zip(names, files, strict=True))
    for path in files:
        if files.count(path) > 1:
            raise InputError("this file is given twice", path)
    return {str(path): path for path in files}
