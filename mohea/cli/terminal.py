"""Printing text that may hold users' names."""

import re

import click

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a name cannot steer the terminal."""
    return _CONTROL.sub(lambda match: ascii(match.group())[1:-1], text)


def show(text: str = "") -> None:
    """Print a result."""
    click.echo(printable(text))


def say(text: str) -> None:
    """Print a message or a warning."""
    click.echo(printable(text), err=True)
