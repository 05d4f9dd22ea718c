"""Dates such as 27/01/15, whose year may come last or first. The table's other dates tell which."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta

from fjsp.formats.grid.table import Column
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.dates import Moment, has_short_year, year_first_reading
from fjsp.messages import quoted

LONGEST_SPAN = timedelta(days=366)  # the dates of one shop are seldom further apart
_USUAL_SPAN = timedelta(days=120)


def settle_short_years(
    columns: Sequence[Column], readings: Mapping[Cell, Mapping[str, Moment]], near: datetime | None
) -> dict[Cell, Moment]:
    """The dates to read with the year first: all short ones, if only then the dates lie within a year, or else none.

    `readings` has what each date means with the year last. Any doubt gets a warning.
    """
    short = [cell for cell in readings if has_short_year(str(cell))]
    if not short or not columns[0].source.options.infers:
        return {}
    usual = {cell: next(iter(by_order.values())) for cell, by_order in readings.items()}
    year_first = {cell: moment for cell in short if (moment := year_first_reading(str(cell)))}
    anchors = [near] if near else []
    usual_span = _span([*anchors, *(moment.at for moment in usual.values())])
    year_first_span = _span([*anchors, *(moment.at for moment in (usual | year_first).values())])
    source = columns[0].source
    is_year_first_closer = len(year_first) == len(short) and usual_span > max(_USUAL_SPAN, year_first_span)
    has_order = source.options.date_order or any(len(readings[cell]) == 1 for cell in usual.keys() - short)
    if is_year_first_closer and not has_order and year_first_span <= LONGEST_SPAN < usual_span:
        cause = f"was read as {year_first[short[0]].at:%Y-%m-%d}, and the dates like it with the year first too"
        _warn(columns, short[0], f"{cause}; --date-order puts the year last")
        return year_first
    if is_year_first_closer or usual_span > 2 * LONGEST_SPAN:
        _warn_of_outlier(columns, usual, year_first)
    return {}


def _warn_of_outlier(
    columns: Sequence[Column], usual: Mapping[Cell, Moment], year_first: Mapping[Cell, Moment]
) -> None:
    """Quote the earliest of the dates whose two readings differ."""
    doubtful = [cell for cell in year_first if usual[cell] != year_first[cell]]
    if doubtful:
        cell = min(doubtful, key=lambda cell: usual[cell].at)
        cause = f"was read as a date in {usual[cell].at.year}, but may mean {year_first[cell].at:%Y-%m-%d}"
        _warn(columns, cell, f"{cause}; a year of four digits leaves no doubt")


def _warn(columns: Sequence[Column], cell: Cell, cause: str) -> None:
    column = next(column for column in columns if cell in column.cells)
    column.source.warn(f"the date {quoted(cell)} {cause}", column.line_of(cell))


def _span(moments: Collection[datetime]) -> timedelta:
    return max(moments) - min(moments)
