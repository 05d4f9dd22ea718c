"""A file being read: its content, the user's options, and what the reader has to say about it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.overrides import ColumnChoices, Override, parse_overrides
from fjsp.formats.text.dates import DAY_FIRST, MONTH_FIRST, ORDERS
from fjsp.messages import unknown

if TYPE_CHECKING:
    from fjsp.formats.columns.columns import Columns
    from fjsp.formats.grid.table import Table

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


@dataclass
class Trace:
    """For a reader that goes on past a mistake: the rows to leave out, and the tables that were met."""

    skipped: set[tuple[str, int]] = field(default_factory=set)  # (place, line)
    tables: dict[str, "Table"] = field(default_factory=dict)  # by kind
    columns: dict[str, "Columns"] = field(default_factory=dict)  # by kind, as far as their roles were settled


@dataclass(frozen=True)
class Source:
    path: Path
    data: bytes = field(repr=False)
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    sheet: str | None = None
    overrides: tuple[Override, ...] = ()
    date_order: str | None = None
    start: str | None = None
    is_plain: bool = False  # read only what version 0.1 did
    trace: Trace | None = None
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

    @property
    def place(self) -> str:
        return f"{self.path}, sheet {self.sheet}" if self.sheet is not None and self.is_workbook else str(self.path)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.place if self.is_workbook else self.path, line or None)

    def warn(self, cause: str, line: int | None = None) -> None:
        self.warnings.append(str(self.error(cause, line)))

    def for_trial(self) -> "Source":
        """The same file, for a reading whose remarks may be thrown away."""
        return replace(self, warnings=[], columns=[], details={}, ignored_columns=[])


def open_source(path: Path, **options: Any) -> Source:
    """A file, or a folder with no content of its own. The options are those of `source_with`."""
    return replace(source_with(path, b"", **options), data=b"" if path.is_dir() else read_bytes(path))


def source_with(
    path: Path,
    data: bytes,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
    date_order: str | None = None,
    start: str | None = None,
    plain: bool = False,
    trace: Trace | None = None,
) -> Source:
    mark = decimal and _chosen("decimal mark", decimal, _DECIMAL_MARKS, ("point", "comma"))
    order = date_order and _chosen("date order", date_order, ORDERS, (DAY_FIRST, MONTH_FIRST))
    return Source(path, data, mark, encoding, sheet, parse_overrides(columns), order, start, plain, trace)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(limits.too_many("MiB", limits.FILE_BYTES >> 20), path)
    for signature, cause in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(cause, path)
    return data


def _chosen(what: str, word: str, spellings: dict[str, str], offered: tuple[str, ...]) -> str:
    if word.lower() not in spellings:
        raise InputError(unknown(what, word, offered))
    return spellings[word.lower()]
