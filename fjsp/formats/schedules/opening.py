"""Finding the schedule table in a file, and what a workbook's summary says about it."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.formats.columns.moments import read_dates
from fjsp.formats.columns.roles import with_roles
from fjsp.formats.columns.schemas import SEQUENCE
from fjsp.formats.grid.delimited import text_table
from fjsp.formats.grid.heading_rows import JOB_MEANINGS
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.options import parse_options
from fjsp.formats.reading import read_instance
from fjsp.formats.schedules.entries import read_values
from fjsp.formats.source import open_source
from fjsp.formats.text.headings import Heading
from fjsp.model.dates import iso
from fjsp.model.instance import Instance, Origin
from fjsp.model.scale import Number

SUMMARY = "Summary"  # the sheet on which a plan's workbook has the two labels below, each with a value to its right
START_LABEL = "The plan starts"
NOW_LABEL = "Replanned at"


class OpenPlan(NamedTuple):
    """A schedule table that has been found, but whose rows are not read yet."""

    instance: Instance  # with the plan's start, if it has none of its own
    table: Table
    book: Workbook | None = None
    replanned_at: Number | None = None


def open_plan(path: Path, instance: Instance, format: str | None = None, **options: Any) -> OpenPlan:
    """Open a plan's file, with the options of `read_instance`. `format` has no effect: a plan is always a table."""
    if path.is_dir():
        raise InputError("is a folder; expected a schedule table, or a run with a result.json", path)
    origin = instance.origin
    if origin and not options.get("date_order"):
        options["date_order"] = origin.options["date_order"]
    source = open_source(path, parse_options(**options))
    book = Workbook(source) if source.is_workbook else None
    if book:
        _reveal_own_sheets(book)
    table = book.table(book.choose(_fitness)) if book else text_table(source)
    summary = _summary(book) if book else {}
    if origin and origin.starts_now:
        instance = _with_start_of_plan(instance, origin, table, summary.get(START_LABEL))
    replanned_at = _moment_in(summary[NOW_LABEL], instance) if NOW_LABEL in summary else None
    return OpenPlan(instance, table, book, replanned_at)


def _reveal_own_sheets(book: Workbook) -> None:
    """The schedule and the summary count even if somebody has hidden them."""
    for name in book.hidden_meanings:
        if name == SUMMARY or _is_named_schedule(name):
            book.reveal(name)


def _is_named_schedule(name: str) -> bool:
    return name.strip().casefold() == "schedule"


def _summary(book: Workbook) -> dict[str, Column]:
    """The value beside each label of the summary, as a column of one cell."""
    if SUMMARY not in book.meanings:
        return {}
    source = replace(book.source, sheet=SUMMARY)
    values: dict[str, Column] = {}
    for line in book.lines(SUMMARY):
        label = str(line.cells[0])
        value = line.cells[1] if len(line.cells) > 1 else ""
        if label in (START_LABEL, NOW_LABEL) and value:
            values.setdefault(label, Column(source, Heading(label), [value], [line.number], position=1))
    return values


def _moment_in(column: Column, instance: Instance) -> Number:
    [cell] = column.cells
    return read_values(column.source, instance, {"now": column})["now"][cell]


def _with_start_of_plan(instance: Instance, origin: Origin, table: Table, stated: Column | None) -> Instance:
    """A shop with no start of its own began when its plan says: in a workbook's summary, or with its first work."""
    columns = with_roles(table.for_trial(), SEQUENCE)
    starts = [moment.at for moment in read_dates(columns.source, columns.all("start")).values()]
    if stated:
        start = str(stated.cells[0])
    elif starts:
        start = iso(min(starts).replace(second=0, microsecond=0))
    else:
        return instance
    table.source.warn(f"the shop has no start of its own, so it was taken from this plan: {start}")
    planned = read_instance(origin.path, **{**origin.options, "start": start}).instance
    if planned.changeovers and not stated:
        # The first changeovers may have been done before the first work, so the start stays marked as a guess.
        planned = replace(planned, origin=origin)
    return planned


def _fitness(name: str, meanings: set[str]) -> int:
    """How fit a sheet is to be the schedule: by its name, or else better with a machine column than without."""
    if _is_named_schedule(name):
        return 3
    if "start" not in meanings or meanings.isdisjoint(JOB_MEANINGS):
        return 0
    return 2 if "machine" in meanings else 1
