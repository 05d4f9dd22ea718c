"""Reading a schedule table, and checking it against its instance."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fjsp.formats.schedules.date_order import with_date_order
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
    """Read a schedule table and check it, with the options of `read_instance`.

    With `retime`, the table gives only the machines and the order on each. A workbook that `is_to_rebuild` gets new
    dispatch lists, so its old ones may be out of date.
    """
    return judged(open_plan(Path(path), instance, **options), retime=retime, is_to_rebuild=is_to_rebuild)


def judged(plan: OpenPlan, *, retime: bool = False, is_to_rebuild: bool = False) -> ScheduleReading:
    """Read and check a plan that is open already. See `read_schedule`."""
    plan = with_date_order(plan, plan.replanned_at)
    source = plan.table.source
    columns = schedule_columns(plan.table, only_order=retime)
    entries = entries_in(columns, plan.instance, only_order=retime)
    verdict = judge(source, entries, plan.instance, retime=retime, now=plan.replanned_at)
    in_lists = dispatch_problems(plan, entries, is_to_rebuild=is_to_rebuild)
    if is_to_rebuild and has_news(plan, columns, entries):
        source.warn("its reports of progress are not carried over; mohea replan applies them")
    is_replans = verdict.schedule is not None and verdict.schedule.instance.progress is not None
    if is_to_rebuild and not is_replans and any(entry.pin for entry in entries):
        source.warn("its pins are not carried over; mohea replan applies them")
    return ScheduleReading(verdict.schedule, (*verdict.problems, *verdict.missing, *in_lists), tuple(source.warnings))
