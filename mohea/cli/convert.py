"""`mohea convert`: an instance in another format."""

from pathlib import Path
from typing import Any

import click

from fjsp.bundled import locate_instance
from fjsp.errors import InputError
from fjsp.formats import write_instance
from mohea.cli.reading import load_instance, reading_options, warn
from mohea.cli.terminal import say
from mohea.report.outputs import keeping_edits


@click.command("convert")
@click.argument("instance")
@click.argument("file", type=click.Path(path_type=Path))
@reading_options
def command(instance: str, file: Path, reading: dict[str, Any]) -> None:
    """Write INSTANCE to FILE, as .csv, .tsv, .xlsx or .fjs, or with no suffix as a folder of tables.

    Whatever the new format cannot hold is named in a warning.
    """
    shop = load_instance(instance, reading)
    if file.exists() and file.samefile(locate_instance(instance)):
        raise InputError("is the file being read, and its other columns and sheets would be lost; name another", file)
    if not file.parent.is_dir():
        raise InputError("no such folder", file.parent)
    with keeping_edits(file, "shop", say):
        warn(write_instance(shop, file))
    say(f"wrote {file}")
