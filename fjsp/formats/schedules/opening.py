"""Finding the schedule table in a file, and what a workbook's summary says about it."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.formats.grid.delimited import find_delimiter, read_delimited
from fjsp.formats.grid.encodings import decode
from fjsp.formats.grid.table import Column, Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.reading import read_instance
from fjsp.formats.schedules.entries import planned_starts, read_values
from fjsp.formats.source import open_source
from fjsp.formats.text.headings import Heading
from fjsp.model.dates import iso
from fjsp.model.instance import Instance, Origin
from fjsp.model.scale import Number

SUMMARY, START_LABEL, NOW_LABEL = "Summary", "The plan starts", "Replanned at"


class OpenPlan(NamedTuple):
    instance: Instance  # with the plan's start, if it has none of its own
    table: Table
    book: Workbook | None = None
    replanned_at: Number | None = None


def open_plan(path: Path, instance: Instance, format: str | None = None, **options: Any) -> OpenPlan:
    """Takes the options of `read_instance`. `format` has no effect, as a schedule is always a table."""
    if path.is_dir():
        raise InputError("is a folder; expected a schedule table, or a run with a result.json", path)
    if instance.origin and not options.get("date_order"):
        options["date_order"] = instance.origin.options["date_order"]
    source = open_source(path, **options)
    book = Workbook(source) if source.is_workbook else None
    if book:
        table = book.table(book.choose(_fitness))
    else:
        text = decode(source)
        table = read_delimited(source, text, find_delimiter(source, text, is_table=True))
    stated = _summary(book) if book else {}
    if instance.origin and instance.origin.starts_now:
        instance = _as_planned(instance, instance.origin, table, stated.get(START_LABEL))
    if now := stated.get(NOW_LABEL):
        return OpenPlan(instance, table, book, read_values(now.source, instance, {"now": now})["now"][now.cells[0]])
    return OpenPlan(instance, table, book)


def _summary(book: Workbook) -> dict[str, Column]:
    source, lines = replace(book.source, sheet=SUMMARY), book.lines(SUMMARY) if SUMMARY in book.meanings else []
    return {
        str(line.cells[0]): Column(source, Heading(str(line.cells[0])), line.cells[1:2], [line.number], 1)
        for line in reversed(lines)
        if line.cells[0] in (START_LABEL, NOW_LABEL) and any(line.cells[1:2])
    }


def _as_planned(instance: Instance, origin: Origin, table: Table, stated: Column | None) -> Instance:
    """A shop with no start of its own began when its plan says: in a workbook's summary, or with its first work."""
    starts = [moment.at for moment in planned_starts(table)]
    if not stated and not starts:
        return instance
    start = str(stated.cells[0]) if stated else iso(min(starts).replace(second=0, microsecond=0))
    table.source.warn(f"the shop has no start of its own, so it was taken from this plan: {start}")
    planned = read_instance(origin.path, **{**origin.options, "start": start}).instance
    if planned.changeovers and not stated:  # the first changeovers may have been done before the first work
        planned = replace(planned, origin=origin)
    return planned


def _fitness(name: str, meanings: set[str]) -> int:
    if name.strip().casefold() == "schedule":
        return 3
    return 1 + ("machine" in meanings) if "start" in meanings and meanings & {"job", "order", "product"} else 0
