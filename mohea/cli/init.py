"""`mohea init`: an example workbook to fill in."""

from pathlib import Path

import click

from fjsp.errors import InputError
from mohea.cli.terminal import say
from mohea.example import write_example
from mohea.report.outputs import keeping_edits


@click.command("init")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Write a small, invented factory to FILE, a workbook with a note on each heading."""
    if file.suffix.lower() != ".xlsx":
        raise InputError("expected a name that ends in .xlsx; for CSV files, run: mohea convert factory FOLDER", file)
    file.parent.mkdir(parents=True, exist_ok=True)
    with keeping_edits(file, "shop", say):
        write_example(file)
    say(f"Wrote {file}. Point at a heading for its note, put in your own shop, and run mohea info on it.")
