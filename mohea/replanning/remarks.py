"""What a replan tells the planner before it searches: how it read the plan, and how the shop differs from it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fjsp.formats.schedules.matching import Matcher
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.scale import Booleans
from mohea.amounts import amount
from mohea.replanning.old_plan import OldPlan
from mohea.replanning.pins import pin_remarks

_MOST_NAMES = 500  # in a list that is meant to name them all


def remarks(old: OldPlan, instance: Instance, is_released: Booleans) -> list[str]:
    """The remarks, a sentence each. `instance` is the one that the replan solves."""
    progress = instance.progress
    assert progress
    or_absence = " or a resource is away" if instance.resources else ""
    names_by_title = {
        **_changes_to_shop(old, progress),
        **pin_remarks(old, instance),
        **_displaced_frozen_work(instance, progress),
        f"Not frozen, since a machine is down{or_absence}": described(instance, is_released),
    }
    lists = [f"{title}: {listing(names, _MOST_NAMES)}." for title, names in names_by_title.items() if names]
    return [_how_it_was_read(old, instance, progress), *lists]


def described(instance: Instance, is_chosen: Booleans) -> list[str]:
    """Some operations, as messages call them."""
    return [instance.describe(operation) for operation in np.flatnonzero(is_chosen).tolist()]


def _how_it_was_read(old: OldPlan, instance: Instance, progress: WorkProgress) -> str:
    count = np.bincount(progress.stage, minlength=len(Stage))
    counts = [f"{count[Stage.DONE]:,} done", f"{count[Stage.RUNNING]:,} running"]
    if count[Stage.FROZEN]:
        counts.append(f"{count[Stage.FROZEN]:,} frozen")
    counts.append(f"{count[Stage.OPEN]:,} to plan")

    now = amount(instance, "makespan", progress.now)
    if old.is_taken_as_followed:
        nothing = "nothing new" if any(report.is_reported for report in old.reports.values()) else "nothing"
        return f"The plan reports {nothing}, so it was taken as followed up to {now}. Operations: {', '.join(counts)}."
    rule = "an operation with no actual start has not started, unless a later one has"
    return f"The plan reports progress, so {rule}. Operations at {now}: {', '.join(counts)}."


def _changes_to_shop(old: OldPlan, progress: WorkProgress) -> dict[str, Sequence[str]]:
    """The orders and operations in which today's shop differs from the old plan's, by the kind of change."""
    shop = old.instance
    is_new_job = np.logical_and.reduceat(old.is_new, shop.first_operation[:-1])
    is_added = old.is_new & ~is_new_job[shop.operation_job]
    has_lost_machine = ~old.is_new & ~old.schedule.is_placed & ~progress.has_started
    has_lost_crew = (
        (old.crews.is_replaced if old.crews else False) & old.schedule.is_placed & (progress.stage != Stage.DONE)
    )
    is_resized = _has_other_amounts(old) & (progress.stage != Stage.DONE)

    jobs = Matcher(shop).jobs
    dropped = [report.entry for report in old.unmatched]
    cancelled = dict.fromkeys(entry.job for entry in dropped if jobs.find(entry.job) is None)
    return {
        "New orders": [shop.jobs[job] for job in np.flatnonzero(is_new_job)],
        "Cancelled orders": list(cancelled),
        "Changed quantity, times or costs": [
            _with_quantity(shop, job) for job in np.unique(shop.operation_job[is_resized])
        ],
        "Added to a routing": described(shop, is_added),
        "Dropped from a routing": [
            f"operation {entry.label} of {entry.job}" for entry in dropped if entry.job not in cancelled
        ],
        "No longer possible on its machine": described(shop, has_lost_machine),
        "Had no crew that can do it, so gets one": described(shop, has_lost_crew),
    }


def _with_quantity(shop: Instance, job: int) -> str:
    if not shop.orders.quantities:
        return shop.jobs[job]
    return f"{shop.jobs[job]} (quantity now {shop.orders.quantities[job]})"


def _has_other_amounts(old: OldPlan) -> Booleans:
    """Whether each operation's time or cost is no longer that of its row.

    A plan does not say which closures it knew of, so a row's start and end allow a range of times.
    """
    shop = old.instance
    planned = old.schedule
    calendars_without_closures = tuple(replace(calendar, closures=()) for calendar in shop.calendars)
    without_closures = replace(planned, instance=replace(shop, calendars=calendars_without_closures))
    least_time = np.zeros_like(old.end)
    for calendars, operations in planned.operations_by_crew_calendars:
        opening = calendars.opening
        least_time[operations] = opening.worked(old.end[operations]) - opening.worked(old.start[operations])
    most_time = without_closures.worked(old.end) - without_closures.worked(old.start)
    differs = (planned.time < least_time) | (planned.time > most_time)

    cost = planned.cost
    for operation, report in old.reports.items():
        if report.entry.stage != Stage.OPEN:  # the row has the actual times from an earlier replan
            differs[operation] = False
        if report.entry.cost is not None and shop.cost_scale.ticks(report.entry.cost) != cost[operation]:
            differs[operation] = True
    if old.crews:  # a row's cost includes that of its crew
        differs &= ~old.crews.is_replaced
    return differs & planned.is_placed


def _displaced_frozen_work(instance: Instance, progress: WorkProgress) -> dict[str, Sequence[str]]:
    """The frozen operations that cannot stay as they were planned, by what they lose."""
    is_frozen = progress.stage == Stage.FROZEN
    has_moved = instance.first_machine != progress.old_machine
    is_delayed = is_frozen & ~has_moved & (progress.start != progress.old_start)
    return {
        "Frozen, but cannot keep its time": [
            f"{instance.describe(operation)} (now {amount(instance, 'makespan', progress.start[operation])})"
            for operation in np.flatnonzero(is_delayed).tolist()
        ],
        "Frozen, but cannot keep its machine": described(instance, is_frozen & has_moved & ~progress.is_new),
    }
