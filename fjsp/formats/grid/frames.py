"""Tables that a program holds: pandas and Polars frames, and lists of dicts. Neither library is imported."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fjsp.formats.grid.frame_headings import flat_headings
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.xlsx.number_formats import duration_text
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell, Line, Stored, Unusable, trimmed
from fjsp.formats.text.headings import parse_heading

Frame: TypeAlias = Any

_NARROW_FLOATS = {"float32": np.float32, "float[pyarrow]": np.float32, "float16": np.float16}  # by a dtype's name
_REPORTED_MOMENTS = ("actual start", "actual end", "done")  # these always have a time of day
_LARGEST_NAME_NUMBER = 10**20  # a whole number below this may be a name, and becomes plain text
_MOST_PLAIN_DIGITS = 30  # a number further from 1 is shown with an exponent


class _Columns(NamedTuple):
    """A frame taken apart."""

    labels: list[object]
    values: list[list[object]]  # of each column
    is_typed: bool = False  # a column has one type, so its dates may have become midnights
    level_names: Sequence[object] = ()  # of labels that are tuples


def frame_table(source: Source, frame: Frame) -> Table:
    """A frame as a table. Lines are numbered as in a sheet: the headings are line 1."""
    columns = _columns_of(frame)
    if columns is None:
        raise source.error("expected a pandas or Polars frame, a list of dicts, or a dict of equally long lists")
    headings = flat_headings(source, columns.labels, columns.level_names)
    return rows_table(source, [headings, *zip(*_with_bare_dates(headings, columns), strict=True)])


def is_empty(frame: Frame) -> bool:
    return isinstance(frame, Sized) and len(frame) == 0


def rows_table(source: Source, rows: Iterable[Iterable[object]]) -> Table:
    """Rows of Python values, headings first, as a table."""
    lines = [Line(number, list(map(_cell, row))) for number, row in enumerate(rows, start=1)]
    return Table.of(source, [line for line in lines if any(line.cells)])


def _columns_of(frame: Frame) -> _Columns | None:
    """A frame's columns, or None if it is no frame."""
    if hasattr(frame, "itertuples"):
        return _pandas_columns(frame)
    if hasattr(frame, "iter_rows"):
        return _Columns(frame.columns, list(map(_values_of, frame.get_columns())), is_typed=True)
    if isinstance(frame, Mapping):
        are_lists = all(isinstance(column, list) for column in frame.values())
        are_equally_long = are_lists and len(set(map(len, frame.values()))) == 1
        return _Columns(list(frame), list(frame.values())) if are_equally_long else None
    if isinstance(frame, Iterable) and not isinstance(frame, str | bytes):
        return _columns_of_records(frame)
    return None


def _pandas_columns(frame: Frame) -> _Columns:
    """An index with a name counts as columns, but for those of its levels that are columns already."""
    labels = list(frame.columns)
    series = [column for _, column in frame.items()]
    if any(name is not None for name in frame.index.names):
        for level, name in reversed(list(enumerate(frame.index.names))):
            if name not in labels:
                labels.insert(0, f"level_{level}" if name is None else name)
                series.insert(0, frame.index.get_level_values(level))
    return _Columns(labels, list(map(_values_of, series)), is_typed=True, level_names=frame.columns.names)


def _values_of(series: Any) -> list[object]:
    """A column's values. Widened to a Python float, a 40.1 of 32 bits would become 40.099998."""
    narrow_type = _NARROW_FLOATS.get(str(series.dtype).lower())
    values = series.to_list()
    return [narrow_type(value) if isinstance(value, float) else value for value in values] if narrow_type else values


def _columns_of_records(rows: Iterable[Any]) -> _Columns | None:
    records = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
    if not all(isinstance(record, Mapping) for record in records):
        return None
    labels = list(dict.fromkeys(key for record in records for key in record))
    return _Columns(labels, [[record.get(label) for record in records] for label in labels])


def _with_bare_dates(headings: Sequence[object], columns: _Columns) -> list[list[object]]:
    """pandas and NumPy keep a date as its midnight, so a column of nothing but midnights holds dates.

    An end is exact if the table has times of day elsewhere, as a closure from 18:00 to midnight has.
    """
    stamps = [_timestamps(values, is_typed=columns.is_typed) for values in columns.values]
    has_times = [any(stamp.timetz() != time() for stamp in column.values()) for column in stamps]
    converted = []
    for index, values in enumerate(columns.values):
        meaning = parse_heading(str(headings[index])).meaning
        is_exact = has_times[index] or meaning in _REPORTED_MOMENTS or (meaning == "end" and any(has_times))
        dates = {} if is_exact else {row: stamp.date() for row, stamp in stamps[index].items()}
        converted.append([dates.get(row, value) for row, value in enumerate(values)] if dates else values)
    return converted


def _timestamps(values: Sequence[object], *, is_typed: bool) -> dict[int, datetime]:
    """A column's timestamps by row. In a list, Python's own datetime is none: its author could have given a date."""
    stamps = {}
    for row, value in enumerate(values):
        if isinstance(value, datetime | np.datetime64) and (is_typed or type(value) is not datetime):
            stamp = value.astype("datetime64[us]").item() if isinstance(value, np.datetime64) else value
            if isinstance(stamp, datetime) and not _is_missing(stamp):
                stamps[row] = stamp
    return stamps


def _cell(value: object) -> Cell:
    """A Python value as a file would spell it."""
    if isinstance(value, np.datetime64):
        is_date = np.datetime_data(value.dtype)[0] == "D"
        value = value.item() if is_date else value.astype("datetime64[us]").item()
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
    kind = type(value).__name__
    return "" if kind == "NAType" else Unusable(f"a {kind}")  # pandas' NA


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
