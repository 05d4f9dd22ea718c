"""Tables that a program holds: pandas and Polars frames, and lists of dicts. Neither library is imported."""

from collections.abc import Iterable, Mapping, Sized
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from fjsp.formats.grid.table import Table
from fjsp.formats.grid.xlsx.number_formats import duration_text
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, Stored, Unusable, trimmed

Frame: TypeAlias = Any

_LARGEST_NAME_NUMBER = 10**20  # a whole number below this may be a name, and becomes plain text
_MOST_PLAIN_DIGITS = 30  # a number further from 1 is shown with an exponent


def frame_table(source: Source, frame: Frame) -> Table:
    """A frame as a table. Lines are numbered as in a sheet: the headings are line 1."""
    rows = _rows_of(frame)
    if rows is None:
        raise source.error("expected a pandas or Polars frame, a list of dicts, or a dict of equally long lists")
    return rows_table(source, rows)


def is_empty(frame: Frame) -> bool:
    return isinstance(frame, Sized) and len(frame) == 0


def rows_table(source: Source, rows: Iterable[Iterable[object]]) -> Table:
    """Rows of Python values, headings first, as a table."""
    lines = [Line(number, list(map(_cell, row))) for number, row in enumerate(rows, start=1)]
    return Table.of(source, [line for line in lines if any(line.cells)])


def _rows_of(frame: Frame) -> list[Iterable[object]] | None:
    """A frame's rows, headings first, or None if it is no frame."""
    if hasattr(frame, "itertuples"):
        return _pandas_rows(frame)
    if hasattr(frame, "iter_rows"):
        return [frame.columns, *frame.iter_rows()]
    if isinstance(frame, Mapping):
        return _rows_of_columns(frame)
    if isinstance(frame, Iterable) and not isinstance(frame, str | bytes):
        return _rows_of_records(frame)
    return None


def _pandas_rows(frame: Frame) -> list[Iterable[object]]:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    with_nones = frame.astype(object).where(frame.notna(), None)
    return [list(frame.columns), *with_nones.itertuples(index=False, name=None)]


def _rows_of_columns(columns: Mapping[object, Any]) -> list[Iterable[object]] | None:
    are_lists = all(isinstance(column, list) for column in columns.values())
    if not are_lists or len(set(map(len, columns.values()))) != 1:
        return None
    return [list(columns), *zip(*columns.values(), strict=True)]


def _rows_of_records(rows: Iterable[Any]) -> list[Iterable[object]] | None:
    records = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
    if not all(isinstance(record, Mapping) for record in records):
        return None
    headings = list(dict.fromkeys(key for record in records for key in record))
    return [headings, *(map(record.get, headings) for record in records)]


def _cell(value: object) -> Cell:
    """A Python value as a file would spell it."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    elif isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]").item()
    match value:
        case str():
            return trimmed(value)
        case None:
            return ""
        case bool() | np.bool_():
            return str(bool(value))
        case datetime():
            return "" if _is_missing(value) else value.isoformat(" ")
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_text(value)
        case Integral() | Real() | Decimal():
            return "" if _is_missing(value) else _number_cell(value)
        case list() | tuple() | set() | np.ndarray():
            return ";".join(str(_cell(item)) for item in value) or "-"
    return Unusable(f"a {type(value).__name__}")


def _is_missing(value: object) -> bool:
    """NaN and pandas' NaT are not equal to themselves."""
    return value != value


def _number_cell(value: Any) -> Cell:
    prints_as_decimal = isinstance(value, Decimal | Integral | np.floating)  # a Fraction does not
    number = Decimal(str(value if prints_as_decimal else float(value)))
    if not number.is_finite():
        return Unusable(str(value))
    if number == number.to_integral_value() and 0 <= number < _LARGEST_NAME_NUMBER:
        return str(int(number))
    shown = f"{number:f}" if abs(number.adjusted()) < _MOST_PLAIN_DIGITS else str(number)
    return Stored(number, shown)
