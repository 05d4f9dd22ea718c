"""Tables that a program holds: pandas and Polars frames, and lists of dicts. Neither library is imported."""

from collections.abc import Iterable, Mapping, Sequence, Sized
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


def frame_table(source: Source, frame: Frame) -> Table:
    """Lines are numbered as in a sheet: the headings are line 1."""
    headings, rows = _headings_and_rows(source, frame)
    return rows_table(source, [headings, *rows])


def is_empty(frame: Frame) -> bool:
    return isinstance(frame, Sized) and len(frame) == 0


def rows_table(source: Source, rows: Iterable[Iterable[object]]) -> Table:
    lines = [Line(number, list(map(_cell, row))) for number, row in enumerate(rows, start=1)]
    return Table.of(source, [line for line in lines if any(line.cells)])


def _headings_and_rows(source: Source, frame: Frame) -> tuple[Sequence[object], Iterable[Iterable[object]]]:
    if hasattr(frame, "itertuples"):
        frame = frame.reset_index() if any(name is not None for name in frame.index.names) else frame
        return list(frame.columns), frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    if hasattr(frame, "iter_rows"):
        return frame.columns, frame.iter_rows()
    if (
        isinstance(frame, Mapping)
        and len({len(each) if isinstance(each, list) else -1 for each in frame.values()}) == 1
    ):
        if all(isinstance(each, list) for each in frame.values()):
            return list(frame), zip(*frame.values(), strict=True)
    elif isinstance(frame, Iterable) and not isinstance(frame, str | bytes | Mapping):
        records = [row._asdict() if hasattr(row, "_asdict") else row for row in frame]
        if all(isinstance(record, Mapping) for record in records):
            headings = list(dict.fromkeys(key for record in records for key in record))
            return headings, (map(record.get, headings) for record in records)
    raise source.error("expected a pandas or Polars frame, a list of dicts, or a dict of equally long lists")


def _cell(value: object) -> Cell:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.name.partition('[')[0]}[us]").item()
    match value:
        case str():
            return trimmed(value)
        case None:
            return ""
        case bool() | np.bool_():
            return str(bool(value))
        case datetime():
            return value.isoformat(" ") if value == value else ""  # pandas' NaT is not equal to itself
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_text(value)
        case Integral() | Real() | Decimal():
            return _number(value)
        case list() | tuple() | set() | np.ndarray():
            return ";".join(str(_cell(each)) for each in value) or "-"
    return Unusable(f"a {type(value).__name__}")


def _number(value: Any) -> Cell:
    if value != value:
        return ""
    number = Decimal(str(value if isinstance(value, Decimal | Integral | np.floating) else float(value)))
    if not number.is_finite():
        return Unusable(str(value))
    is_whole = number == number.to_integral_value() and 0 <= number < 10**20
    return (
        str(int(number)) if is_whole else Stored(number, f"{number:f}" if abs(number.adjusted()) < 30 else str(number))
    )
