"""The flags that say how to read a file, shared by every command that takes an instance."""

from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from fjsp.formats import Reading, read_instance
from fjsp.formats.reading import STARTS_NOW
from fjsp.model.instance import Instance
from mohea.cli.terminal import say
from mohea.reading_options import READER_OPTIONS


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reader's options to a command, which gets them as one keyword argument, `reading`."""

    @wraps(command)
    def with_reading(*arguments: Any, **options: Any) -> Any:
        reading = {option.name: options.pop(option.name) for option in READER_OPTIONS}
        return command(*arguments, reading=reading, **options)

    for option in reversed(READER_OPTIONS):  # as with decorators, the last one applied is listed first
        add_flag = click.option(
            option.flag, option.name, metavar=option.metavar, help=option.help, multiple=option.is_repeatable
        )
        add_flag(with_reading)
    return with_reading


def load_instance(source: str | Path, reading: dict[str, Any]) -> Instance:
    """Read an instance and print its warnings."""
    found = read_instance(source, **reading)
    warn(found.warnings)
    return found.instance


def read_shop_for_plan(source: str | Path, reading: dict[str, Any]) -> Reading:
    """Read a shop that comes with a plan. The plan may settle the shop's start, so a missing start gets no warning."""
    found = read_instance(source, **reading)
    warn(warning for warning in found.warnings if STARTS_NOW not in warning)
    return found


def warn(warnings: Iterable[str]) -> None:
    """Print each warning to stderr."""
    for warning in warnings:
        say(f"warning: {warning}")
