"""Cleaning a table's cells, and the reverse: spelling a name so that it stays text and comes back unchanged."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple, TypeAlias


class Unusable(NamedTuple):
    """A workbook's cell that has no value to read. That matters only in a column that is used."""

    description: str

    def __str__(self) -> str:
        return self.description


UNCALCULATED = Unusable("a formula that was never calculated (open the workbook in a spreadsheet and save it)")


class Stored(NamedTuple):
    """A workbook's number, whose decimal mark is never in doubt. As a name, it is what its cell shows."""

    number: Decimal
    shown: str
    unit: str = ""  # the text that its format adds

    def __str__(self) -> str:
        return self.shown


Cell: TypeAlias = str | Stored | Unusable  # an empty one is ""


class Line(NamedTuple):
    """One row of a file or a sheet."""

    number: int
    cells: list[Cell]
    shown: list[Cell] | None = None  # in a sheet, the cells with each merged range's value in all that it covers


_PADDING = " \t\r\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
# A spreadsheet runs a CSV cell that starts with = + - or @, and a reader trims padding. An apostrophe stops both.
_NEEDS_GUARD = re.compile(f"'*[=+\\-@{_PADDING}]")
_NEEDS_WRAPPING = re.compile(f"[{_PADDING}]'*\\Z")  # padding at a name's end needs a second apostrophe
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # how exports keep the zeros of 007
# xlsx spells a character as _x000D_. That serves for what XML cannot carry, for padding that belongs to a name, and
# for the x of text that looks like such a spelling (openpyxl would drop the usual _x005F_ before we saw it).
_NEEDS_ESCAPE = re.compile(
    r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|(?<=_)x(?=[0-9A-Fa-f]{4})|x(?=005F)"
    rf"|\A[{_PADDING}]|[{_PADDING}]\Z"
)
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")  # "M 1" is "M1", but "1 2" is not "12"
_INVISIBLE = dict.fromkeys(map(ord, "\xad\u200b\u200e\u200f\u2060\ufeff"))


def trimmed(text: str) -> str:
    """A text without the white space and invisible signs around it."""
    return text.strip(_PADDING)


def to_csv(name: str) -> str:
    """A name with apostrophes that keep a spreadsheet from running it, and a reader from trimming it."""
    if _NEEDS_WRAPPING.search(name):
        return f"'{name}'"
    return "'" + name if _NEEDS_GUARD.match(name) else name


def from_csv(text: str) -> str:
    """A CSV cell without its padding, and without what only kept it text."""
    text = text.strip(_PADDING)
    if text.startswith("'") and text.endswith("'") and _NEEDS_WRAPPING.search(text[1:-1]):
        return text[1:-1]
    if text.startswith("'") and _NEEDS_GUARD.match(text):
        return text[1:]
    forced = _FORCED_TEXT.fullmatch(text)
    return forced[1] if forced else text


def to_workbook(name: str) -> str:
    """A name with xlsx escapes for the characters that would not come back as they are."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match.group()):04X}_", name)


def from_workbook(text: str) -> str:
    """A workbook's text without its padding, and with its escapes resolved."""
    text = text.strip(_PADDING)
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def fold(name: str) -> str:
    """What is left of a name when case and spacing are set aside."""
    visible = unicodedata.normalize("NFC", name.translate(_INVISIBLE))
    return _IDLE_SPACE.sub("", " ".join(visible.casefold().split()))
