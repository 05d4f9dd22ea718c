"""Printing text that may hold users' names."""

import codecs
import io
import re
import sys

import click

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_SPELLINGS = {"€": "EUR", "£": "GBP", "…": "...", "·": "-", "\xd7": "x"}


def spell_what_cannot_be_encoded() -> None:
    """A terminal or a pipe in Latin-1 has no €, and names may hold anything."""

    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        letter = error.object[error.start]
        return _SPELLINGS.get(letter) or ascii(letter)[1:-1], error.start + 1

    codecs.register_error("mohea-spell", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="mohea-spell")


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a name cannot steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], text)


def show(text: str = "") -> None:
    """Print a result."""
    click.echo(printable(text))


def say(text: str) -> None:
    """Print a message or a warning."""
    click.echo(printable(text), err=True)
