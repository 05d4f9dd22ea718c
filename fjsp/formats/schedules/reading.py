"""Reading a schedule table, and checking it against its instance."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fjsp.formats.schedules.dispatch_lists import dispatch_problems
from fjsp.formats.schedules.entries import entries_in, schedule_columns
from fjsp.formats.schedules.judging import judge
from fjsp.formats.schedules.opening import OpenPlan, open_plan
from fjsp.formats.schedules.progress import has_news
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
    retime: bool = False,
    is_to_rebuild: bool = False,
    **options: Any,
) -> ScheduleReading:
    """Takes the options of `read_instance`.

    A workbook that `is_to_rebuild` gets new dispatch lists, so its old ones may be out of date.
    """
    return judged(open_plan(Path(path), instance, **options), retime=retime, is_to_rebuild=is_to_rebuild)


def judged(plan: OpenPlan, *, retime: bool = False, is_to_rebuild: bool = False) -> ScheduleReading:
    instance, table, book, now = plan
    found = schedule_columns(table, only_order=retime)
    entries = entries_in(found, instance, only_order=retime)
    schedule, problems, missing = judge(table.source, entries, instance, retime=retime, now=now)
    problems += missing + (dispatch_problems(book, table, entries, instance, is_to_rebuild) if book else [])
    if is_to_rebuild and has_news(plan, found, entries):
        table.source.warn("its reports of progress are not carried over; mohea replan applies them")
    return ScheduleReading(schedule, tuple(problems), tuple(table.source.warnings))
