"""A file being read: its content, the user's options, and what the reader has to say about it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.overrides import Override

_DECIMAL_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "is compressed with gzip; unpack it first",
    b"%PDF-": "is a PDF; expected a table or a text file",
}


class ColumnRole(NamedTuple):
    table: str
    heading: str
    role: str


@dataclass(frozen=True)
class Source:
    path: Path
    data: bytes = field(repr=False)
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    sheet: str | None = None
    overrides: tuple[Override, ...] = ()
    delimiter: str = ""  # once it is known to be delimited text
    is_one_table: bool = True
    warnings: list[str] = field(default_factory=list)
    columns: list[ColumnRole] = field(default_factory=list)
    obeyed: set[Override] = field(default_factory=set)
    details: dict[str, str] = field(default_factory=dict)  # what was detected, such as the encoding
    ignored_columns: list[str] = field(default_factory=list)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @property
    def qualifier(self) -> str:
        """What goes before the role in a --column for this table."""
        return "" if self.is_one_table else self.sheet or self.path.stem

    def error(self, cause: str, line: int | None = None) -> InputError:
        in_sheet = self.sheet is not None and self.is_workbook
        return InputError(cause, f"{self.path}, sheet {self.sheet}" if in_sheet else self.path, line)

    def warn(self, cause: str, line: int | None = None) -> None:
        self.warnings.append(str(self.error(cause, line)))

    def for_trial(self) -> "Source":
        """The same file, for a reading whose remarks may be thrown away."""
        return replace(self, warnings=[], columns=[], details={}, ignored_columns=[])


def open_source(
    path: Path, *, decimal: str | None, encoding: str | None, sheet: str | None, overrides: tuple[Override, ...]
) -> Source:
    if decimal is not None and decimal.lower() not in _DECIMAL_MARKS:
        raise InputError(unknown("decimal mark", decimal, ("point", "comma")))
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        cause = "is a folder; expected a file" if path.is_dir() else f"cannot be read: {error.strerror}"
        raise InputError(cause, path) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(limits.too_many("MiB", limits.FILE_BYTES >> 20), path)
    for signature, cause in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(cause, path)
    return Source(path, data, decimal and _DECIMAL_MARKS[decimal.lower()], encoding, sheet, overrides)


def quoted(text: object, longest: int = 60) -> str:
    """A user's text inside a message, cut short if it is long."""
    whole = str(text)
    return f'"{whole}"' if len(whole) <= longest else f'"{whole[: longest - 3]}..."'


def listing(items: Iterable[str], most: int = 12) -> str:
    rest = iter(items)
    shown = ", ".join(islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def suggestion(word: str, choices: Iterable[str]) -> str:
    return "".join(f" (did you mean {match}?)" for match in get_close_matches(word, list(choices), n=1))


def unknown(what: str, word: str, choices: Iterable[str]) -> str:
    return f"unknown {what} {quoted(word)}{suggestion(word, choices)}; choose from {listing(choices, 40)}"
