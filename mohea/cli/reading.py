"""The options that say how to read a file, shared by every command that takes an instance."""

from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from fjsp.formats import FORMATS, Reading, read_instance
from fjsp.formats.reading import STARTS_NOW
from fjsp.model.instance import Instance
from mohea.cli.terminal import say

_OPTIONS = {
    "format": click.option("--format", metavar="NAME", help=f"Override detection: {', '.join(FORMATS)}."),
    "decimal": click.option("--decimal", metavar="point|comma", help="The decimal mark, for a number such as 1,250."),
    "encoding": click.option("--encoding", metavar="NAME", help="The encoding of a text file, such as cp1250."),
    "sheet": click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    "date_order": click.option("--date-order", metavar="day-first|month-first", help="For a date such as 02/03/2027."),
    "start": click.option("--start", metavar="DATE", help="When the plan starts. Default: the shop's setting, or now."),
    "columns": click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="[SHEET:]ROLE=HEADING",
        help="Say what a column is, or ignore=HEADING. Repeatable.",
    ),
}


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options to a command, which gets them as one keyword argument, `reading`."""

    @wraps(command)
    def gathered(*arguments: Any, **options: Any) -> Any:
        reading = {name: options.pop(name) for name in _OPTIONS}
        return command(*arguments, reading=reading, **options)

    for option in reversed(_OPTIONS.values()):
        option(gathered)
    return gathered


def load_instance(source: str | Path, reading: dict[str, Any]) -> Instance:
    """Read an instance and print its warnings."""
    found = read_instance(source, **reading)
    warn(found.warnings)
    return found.instance


def warn_of_shop(found: Reading) -> None:
    """For a shop that is read beside a plan, which may settle its start."""
    warn(warning for warning in found.warnings if STARTS_NOW not in warning)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")
