"""Making the instance that a replan solves, from the shop as it is now and the plan in use."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.grid.frames import Frame, frame_table, rows_table
from fjsp.formats.schedules.opening import OpenPlan, open_plan
from fjsp.formats.schedules.progress import read_progress
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.results.result import Point
from mohea.replanning.doubts import doubts
from mohea.replanning.frozen_work import with_frozen_work
from mohea.replanning.old_plan import old_plan
from mohea.replanning.pins import with_pins
from mohea.replanning.remarks import remarks
from mohea.replanning.started_work import with_started_work
from mohea.report.tables.plan_tables import schedule_table
from mohea.typed_values import Limit, duration_of, moment_of

PlanSource: TypeAlias = str | PathLike[str] | Point | Frame


class Replan(NamedTuple):
    """The instance that a replan solves, and what the planner should be warned of."""

    instance: Instance
    warnings: list[str]


def prepared(
    shop: Instance,
    plan: PlanSource,
    now: Limit,
    freeze: Limit | None = None,
    *,
    rules_of_0_2: bool = False,
    **reading: Any,
) -> Replan:
    """Fix the work of a plan that has started, is pinned or is frozen. `reading` has the reader's options for a file.

    `rules_of_0_2` is for resuming a replan of that version, which must get the very instance that it had. It knew no
    pins, released no frozen work, and took a replan's old progress for news.
    """
    if shop.progress:
        raise InputError("this instance is a replan's own; give the shop as it is now")
    opened = opened_plan(plan, shop, **reading)
    shop = opened.instance
    moment = _moment_of_replan(opened, now)
    frozen_span = 0 if freeze is None else duration_of(shop, freeze, "--freeze")

    reports = read_progress(opened, moment, reads_pins=not rules_of_0_2)
    has_news = any(report.is_reported if rules_of_0_2 else report.is_news for report in reports)
    old = old_plan(shop, reports, moment, is_taken_as_followed=not has_news)
    now_in_ticks = old.clock.ticks(moment)
    instance = with_pins(old, with_started_work(old, now_in_ticks))
    is_released = np.zeros(len(instance.operations), bool)
    if frozen_span:
        span_in_ticks = old.clock.ticks(moment + frozen_span) - now_in_ticks
        instance, is_released = with_frozen_work(instance, span_in_ticks, releases=not rules_of_0_2)

    assert instance.progress
    progress = replace(instance.progress, remarks=tuple(remarks(old, instance, is_released)))
    warnings = [*opened.table.source.warnings, *doubts(old, instance)]
    return Replan(replace(instance, progress=progress), warnings)


def _moment_of_replan(opened: OpenPlan, now: Limit) -> Decimal:
    """The time since the shop's start that --now means. One before the plan in use was made is refused."""
    shop = opened.instance
    typed = datetime.now().replace(second=0, microsecond=0) if now == "now" else now
    moment = moment_of(shop, typed, "--now")
    if opened.replanned_at is not None and moment < opened.replanned_at:
        then = shop.moment_text(shop.time_scale.ticks(opened.replanned_at))
        raise opened.table.source.error(f"was itself replanned at {then}, which is later than --now")
    if moment < 0 and not shop.start:
        raise InputError(f"--now {now} is before time 0")
    return moment


def opened_plan(plan: PlanSource, shop: Instance, **reading: Any) -> OpenPlan:
    """The schedule table of a file, a frame or a point of a front."""
    if isinstance(plan, str | PathLike):
        if Path(plan).is_dir() or Path(plan).suffix.lower() == ".json":
            raise InputError("is a run; expected the one plan in use, as mohea pick --out plan.xlsx writes it", plan)
        return open_plan(Path(plan), shop, **reading)
    source = Source.in_memory("plan")
    if isinstance(plan, Point):
        return OpenPlan(shop, rows_table(source, schedule_table(plan.schedule)))
    return OpenPlan(shop, frame_table(source, plan))
