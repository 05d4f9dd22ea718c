"""Reading a schedule table, and checking it against its instance."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fjsp.errors import InputError
from fjsp.formats.decoding import decode
from fjsp.formats.reading import read_instance
from fjsp.formats.schedules.dispatch import dispatch_problems
from fjsp.formats.schedules.entries import judge, planned_starts, read_entries
from fjsp.formats.source import open_source
from fjsp.formats.tables.delimited import find_delimiter, read_delimited
from fjsp.formats.tables.table import Table
from fjsp.formats.tables.workbook import Workbook
from fjsp.model.dates import iso
from fjsp.model.instance import Instance, Origin
from fjsp.model.schedule import Schedule

SUMMARY, START_LABEL = "Summary", "The plan starts"


@dataclass(frozen=True)
class ScheduleReading:
    """A schedule is valid when there are no `problems`. Its instance may be on a finer clock than the one given."""

    schedule: Schedule | None  # None unless the rows name each operation once
    problems: tuple[str, ...]
    warnings: tuple[str, ...]


def read_schedule(
    path: str | Path,
    instance: Instance,
    *,
    retime: bool = False,
    is_to_rebuild: bool = False,
    format: str | None = None,
    **options: Any,
) -> ScheduleReading:
    """Takes the options of `read_instance`. `format` has no effect, as a schedule is always a table.

    A workbook that `is_to_rebuild` gets new dispatch lists, so its old ones may be out of date.
    """
    if Path(path).is_dir():
        raise InputError("is a folder; expected a schedule table, or a run with a result.json", path)
    if instance.origin and not options.get("date_order"):
        options["date_order"] = instance.origin.options["date_order"]
    source = open_source(Path(path), **options)
    book = Workbook(source) if source.is_workbook else None
    if book:
        table = book.table(book.choose(_fitness))
    else:
        text = decode(source)
        table = read_delimited(source, text, find_delimiter(source, text, is_table=True))
    if instance.origin and instance.origin.starts_now:
        instance = _as_planned(instance, instance.origin, table, book)
    entries = read_entries(table, instance, only_order=retime)
    schedule, problems, missing = judge(table.source, entries, instance, retime=retime)
    problems += missing + (dispatch_problems(book, table, entries, instance, is_to_rebuild) if book else [])
    return ScheduleReading(schedule, tuple(problems), tuple(source.warnings))


def _as_planned(instance: Instance, origin: Origin, table: Table, book: Workbook | None) -> Instance:
    """A shop with no start of its own began when its plan says: in a workbook's summary, or with its first work."""
    summary = book.lines(SUMMARY) if book and SUMMARY in book.meanings else []
    stated = [str(line.cells[1]) for line in summary if line.cells[0] == START_LABEL and len(line.cells) > 1]
    starts = [moment.at for moment in planned_starts(table)]
    if not stated and not starts:
        return instance
    start = stated[0] if stated else iso(min(starts).replace(second=0, microsecond=0))
    table.source.warn(f"the shop has no start of its own, so it was taken from this plan: {start}")
    planned = read_instance(origin.path, **{**origin.options, "start": start}).instance
    if planned.changeovers and not stated:  # the first changeovers may have been done before the first work
        planned = replace(planned, origin=origin)
    return planned


def _fitness(name: str, meanings: set[str]) -> int:
    if name.strip().casefold() == "schedule":
        return 3
    return 1 + ("machine" in meanings) if "start" in meanings and meanings & {"job", "order", "product"} else 0
