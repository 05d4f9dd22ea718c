"""The instance that a replan solves."""

from dataclasses import replace
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from fjsp.errors import InputError
from fjsp.formats.grid.frames import Frame, frame_table, rows_table
from fjsp.formats.schedules.opening import OpenPlan, open_plan
from fjsp.formats.schedules.progress import read_progress
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.results.result import Point
from mohea.replanning.old_plan import old_plan
from mohea.replanning.remarks import doubts, remarks
from mohea.replanning.stages import with_frozen_work, with_started_work
from mohea.report.tables.plan_tables import schedule_table
from mohea.typed_values import Limit, duration_of, moment_of

PlanSource: TypeAlias = str | PathLike[str] | Point | Frame


class Replan(NamedTuple):
    instance: Instance
    warnings: list[str]


def prepared(shop: Instance, plan: PlanSource, now: Limit, freeze: Limit | None = None, **reading: Any) -> Replan:
    """`reading` has the reader's options, for a plan in a file."""
    if shop.progress:
        raise InputError("this instance is a replan's own; give the shop as it is now")
    opened = opened_plan(plan, shop, **reading)
    shop, source = opened.instance, opened.table.source
    moment = moment_of(shop, datetime.now().replace(second=0, microsecond=0) if now == "now" else now, "--now")
    span = 0 if freeze is None else duration_of(shop, freeze, "--freeze")
    if opened.replanned_at is not None and moment < opened.replanned_at:
        since = shop.moment_text(shop.time_scale.ticks(opened.replanned_at))
        raise source.error(f"was itself replanned at {since}, which is later than --now")
    if moment < 0 and not shop.start:
        raise InputError(f"--now {now} is before time 0")
    old = old_plan(shop, read_progress(opened, moment), [moment])
    instance = with_started_work(old, old.ticks(moment))
    if span:
        instance = with_frozen_work(instance, old.ticks(moment + span))
    assert instance.progress
    progress = replace(instance.progress, remarks=tuple(remarks(old, instance)))
    replanned_at = None if opened.replanned_at is None else old.ticks(opened.replanned_at)
    return Replan(replace(instance, progress=progress), [*source.warnings, *doubts(old, instance, replanned_at)])


def opened_plan(plan: PlanSource, shop: Instance, **reading: Any) -> OpenPlan:
    if isinstance(plan, str | PathLike):
        if Path(plan).is_dir() or Path(plan).suffix.lower() == ".json":
            raise InputError("is a run; expected the one plan in use, as mohea pick --out plan.xlsx writes it", plan)
        return open_plan(Path(plan), shop, **reading)
    source = Source(Path("plan"), b"")
    if isinstance(plan, Point):
        return OpenPlan(shop, rows_table(source, schedule_table(plan.schedule)))
    return OpenPlan(shop, frame_table(source, plan))
