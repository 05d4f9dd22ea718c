"""The type of an option that names a file to write a plan to."""

from pathlib import Path

import click

from fjsp.errors import InputError
from mohea.report.outputs import plan_file


def plan_file_type(text: str) -> Path:
    """The path for a plan's output. click 8.2 would drop the message of any error but its own."""
    try:
        return plan_file(text)
    except InputError as error:
        raise click.BadParameter(str(error)) from None
