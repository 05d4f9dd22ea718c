"""`mohea assess`: compare fronts from any tool."""

from collections.abc import Sequence
from pathlib import Path

import click

from fjsp.errors import InputError
from fjsp.storage import write_text
from mohea.cli.terminal import show
from mohea.study.extra import require


@click.command("assess")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--out", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Also write CSV and LaTeX."
)
def command(files: Sequence[Path], out: Path | None) -> None:
    """Compare fronts by indicators and tests.

    Each FILE holds one algorithm's runs on the same problem, in PISA's layout: a point a line, and a blank line
    after each run. All objectives are minimised.
    """
    require("scipy")
    from mohea.study.assessment import Assessment
    from mohea.study.fronts import Front, read_fronts
    from mohea.study.quality_tables import distance_table, fisher_table, indicator_table, values_table

    fronts: dict[str, dict[int, Front]] = {}
    objectives = None
    for name, path in _named(files).items():
        fronts[name] = dict(enumerate(read_fronts(path, objectives), start=1))
        objectives = fronts[name][1].shape[1]
    assessment = Assessment("", fronts)
    tables = [indicator_table([assessment]), fisher_table(assessment), distance_table([assessment])]
    tables = [table for table in tables if table.rows]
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
    """Each file by its own name, or by its whole path where names clash."""
    if len({path.name for path in files}) == len(files):
        return {path.name: path for path in files}
    for path in files:
        if files.count(path) > 1:
            raise InputError("this file is given twice", path)
    return {str(path): path for path in files}
