"""Printing text that may hold users' names. Results go to stdout with `show`, and messages to stderr with `say`."""

import codecs
import io
import re
import sys

import click

# Control characters but for tab and newline, and those that change the direction of the text.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# What stands in for a sign that the terminal's encoding lacks. Any other is written as its escape.
_SPELLINGS = {"€": "EUR", "£": "GBP", "…": "...", "·": "-", "\N{MULTIPLICATION SIGN}": "x"}
_ERROR_HANDLER = "mohea-spell"  # the name under which `codecs` knows `_spell`


def spell_what_cannot_be_encoded() -> None:
    """Make stdout and stderr spell out a character that their encoding lacks, as Latin-1 lacks €."""
    codecs.register_error(_ERROR_HANDLER, _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a name cannot steer the terminal."""
    return _CONTROL.sub(lambda match: _escaped(match.group()), text)


def show(text: str = "") -> None:
    """Print a result."""
    click.echo(printable(text))


def show_if_any(text: str) -> None:
    """Print a sentence of a result, unless it is empty."""
    if text:
        show(text)


def say(text: str) -> None:
    """Print a message or a warning."""
    click.echo(printable(text), err=True)


def _spell(error: UnicodeError) -> tuple[str, int]:
    """An error handler for `codecs`: it gives the replacement, and the position at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _SPELLINGS.get(character) or _escaped(character), error.start + 1


def _escaped(character: str) -> str:
    r"""A character as Python would write it in ASCII, such as \x1b."""
    return ascii(character).strip("'")
