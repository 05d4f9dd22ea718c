"""Columns of dates, with one order of day and month for all."""

from collections.abc import Sequence
from datetime import datetime
from typing import TypeAlias

from fjsp.formats.grid.short_years import settle_short_years
from fjsp.formats.grid.table import Column
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Cell
from fjsp.formats.text.dates import DAY_FIRST, MONTH_FIRST, Moment, date_readings, in_date_order
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted

_Readings: TypeAlias = dict[Cell, dict[str, Moment]]  # for each date, what it means in each order


def read_dates(source: Source, columns: Sequence[Column], near: datetime | None = None) -> dict[Cell, Moment]:
    """Each cell that is a date. A 31.01.2027 anywhere tells what a 02.03.2027 means.

    The dates are expected to lie `near` a start that is not among them, if there is one.
    """
    readings = _readings(columns)
    order = source.options.date_order
    year_first = settle_short_years(columns, readings, near)
    readings |= {cell: {DAY_FIRST: moment, MONTH_FIRST: moment} for cell, moment in year_first.items()}
    reason = "--date-order says"
    proof = next((cell for cell, by_order in readings.items() if len(by_order) == 1), None)
    if not order and proof is not None:
        [order] = readings[proof]
        reason = f"{quoted(proof)} is"
    dates = {}
    for cell, by_order in readings.items():
        try:
            dates[cell] = in_date_order(by_order, order, reason)
        except UnreadableError as error:
            for column in columns:
                reject_date(column, cell, error)
    does_order_matter = proof is not None or any(len(set(by_order.values())) > 1 for by_order in readings.values())
    if order and does_order_matter:
        source.findings.details["date_order"] = order
    return dates


def reject_date(column: Column, cell: Cell, error: UnreadableError) -> None:
    column.reject(cell, f"the date {quoted(cell)} {error.fault}", advice=error.advice)


def _readings(columns: Sequence[Column]) -> _Readings:
    readings: _Readings = {}
    for column in columns:
        for cell in dict.fromkeys(column.cells):
            try:
                by_order = date_readings(str(cell))  # a number format may show 20270115 as 2027-01-15
            except UnreadableError as error:
                reject_date(column, cell, error)
                continue
            if by_order:
                readings[cell] = by_order
    return readings
