"""The order of day and month in a plan whose dates do not show it, as in the first twelve days of a month."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from fjsp.formats.grid.table import Table
from fjsp.formats.schedules.opening import OpenPlan
from fjsp.formats.source import Source
from fjsp.formats.text.dates import DAY_FIRST, MONTH_FIRST, Moment, date_readings
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.model.dates import iso
from fjsp.model.scale import Number

_MOMENTS = ("start", "end", "actual start", "actual end")  # the meanings of a plan's columns of dates
_SLACK = timedelta(days=7)  # the two readings of a date are at least 27 days apart


def with_date_order(plan: OpenPlan, now: Number | None = None) -> OpenPlan:
    """The plan with the only order in which it begins near the shop's start or near `now`, if its dates need one."""
    dates = plan.instance.dates
    source = plan.table.source
    if not dates or source.options.date_order:
        return plan
    readings = list(_readings(plan.table))
    shows_order = any(len(by_order) == 1 for by_order in readings)
    if shows_order or all(by_order[DAY_FIRST] == by_order[MONTH_FIRST] for by_order in readings):
        return plan

    anchors = [dates.start, dates.moment(dates.scale.ticks(max(now or 0, 0)))]
    firsts = {order: min(by_order[order].at for by_order in readings) for order in (DAY_FIRST, MONTH_FIRST)}
    fitting = [order for order, first in firsts.items() if _is_near(first, anchors)]
    if len(fitting) != 1:
        return plan
    [order] = fitting
    source.warn(f"its dates were read {order}, so that it begins at {iso(firsts[order])}; --date-order overrides that")
    if plan.book:
        plan.book.source = _in_order(plan.book.source, order)  # for the machines' sheets
    return plan._replace(table=replace(plan.table, source=_in_order(source, order)))


def _readings(table: Table) -> Iterator[dict[str, Moment]]:
    """What each distinct date of a plan means in each order. A faulty one is refused when its row is read."""
    for cell in {cell for column in table.columns if column.heading.meaning in _MOMENTS for cell in column.cells}:
        with suppress(UnreadableError):
            by_order = date_readings(str(cell))
            if by_order:
                yield by_order


def _is_near(moment: datetime, anchors: list[datetime]) -> bool:
    return any(abs(moment - anchor) <= _SLACK for anchor in anchors)


def _in_order(source: Source, order: str) -> Source:
    return replace(source, options=replace(source.options, date_order=order))
