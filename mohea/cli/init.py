"""`mohea init`: an example workbook to fill in."""

import tomllib
from pathlib import Path

import click

from fjsp.bundled import bundled_instances
from fjsp.errors import InputError
from fjsp.formats import read_instance
from fjsp.formats.conversion import write_workbook
from fjsp.formats.shop.writing import tables_of
from mohea.cli.outputs import keeping_edits
from mohea.cli.terminal import say

_NOTES = Path(__file__).with_name("init_notes.toml")


@click.command("init")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Write a small, invented factory to FILE, a workbook with a note on each heading."""
    if file.suffix.lower() != ".xlsx":
        raise InputError("expected a name that ends in .xlsx; for CSV files, run: mohea convert factory FOLDER", file)
    records = read_instance(bundled_instances()["factory"]).instance.records
    assert records
    file.parent.mkdir(parents=True, exist_ok=True)
    with keeping_edits(file, "shop"):
        write_workbook(tables_of(records), file, tomllib.loads(_NOTES.read_text(encoding="utf-8")))
    say(f"Wrote {file}. Point at a heading for its note, put in your own shop, and run mohea info on it.")
