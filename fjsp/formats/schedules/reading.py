"""Reading a schedule table, and checking it against its instance."""

from dataclasses import dataclass
from pathlib import Path

from fjsp.formats.decoding import decode
from fjsp.formats.overrides import ColumnChoices, parse_overrides
from fjsp.formats.schedules.dispatch import dispatch_problems
from fjsp.formats.schedules.entries import judge, read_entries
from fjsp.formats.source import open_source
from fjsp.formats.tables.delimited import find_delimiter, read_delimited
from fjsp.formats.tables.workbook import Workbook
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule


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
    format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: ColumnChoices | None = None,
) -> ScheduleReading:
    """Takes the options of `read_instance`. `format` has no effect, as a schedule is always a table."""
    source = open_source(
        Path(path), decimal=decimal, encoding=encoding, sheet=sheet, overrides=parse_overrides(columns)
    )
    book = Workbook(source) if source.is_workbook else None
    if book:
        table = book.table(book.choose(_fitness))
    else:
        text = decode(source)
        table = read_delimited(source, text, find_delimiter(source, text, is_table=True))
    entries = read_entries(table, instance)
    schedule, problems, missing = judge(table.source, entries, instance)
    problems += missing + (dispatch_problems(book, table, entries, instance) if book else [])
    return ScheduleReading(schedule, tuple(problems), tuple(source.warnings))


def _fitness(name: str, meanings: set[str]) -> int:
    if name.strip().casefold() == "schedule":
        return 3
    return 1 + ("machine" in meanings) if "start" in meanings and meanings & {"job", "order", "product"} else 0
