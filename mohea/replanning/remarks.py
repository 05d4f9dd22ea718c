"""What a replan tells the planner before it searches: how it read the plan, and how the shop differs from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fjsp.formats.schedules.matching import Matcher, Names
from fjsp.formats.schedules.progress import Report
from fjsp.messages import listing
from fjsp.model.instance import Instance
from fjsp.model.progress import NEW, Stage
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import broken_by_facts
from mohea.amounts import amount
from mohea.replanning.old_plan import OldPlan
from mohea.replanning.stages import is_followed
from mohea.report.text.wording import counted

_MOST = 500  # in a list that is meant to name them all
_MOST_WARNINGS = 20


def remarks(old: OldPlan, instance: Instance) -> Iterator[str]:
    yield _reading(old, instance)
    lists = {**_of_orders(old, instance), **_of_frozen_work(instance)}
    yield from (f"{title}: {listing(names, _MOST)}." for title, names in lists.items() if names)


def doubts(old: OldPlan, instance: Instance, replanned_at: int | None) -> list[str]:
    found = [*_of_unmatched_rows(old), *_of_facts(old, instance), *_of_silence(old, instance, replanned_at)]
    more = len(found) - _MOST_WARNINGS
    return found if more <= 1 else [*found[:_MOST_WARNINGS], f"and {more:,} more like these"]


def _reading(old: OldPlan, instance: Instance) -> str:
    assert instance.progress
    now, counts = amount(instance, "makespan", instance.progress.now), np.bincount(instance.progress.stage, minlength=4)
    stages = f"{counts[Stage.DONE]:,} done, {counts[Stage.RUNNING]:,} running, "
    stages += f"{counts[Stage.FROZEN]:,} frozen, " * bool(counts[Stage.FROZEN]) + f"{counts[Stage.OPEN]:,} to plan"
    if is_followed(old):
        return f"The plan reports nothing, so it was taken as followed up to {now}. Operations: {stages}."
    rule = "an operation with no actual start has not started, unless a later one has"
    return f"The plan reports progress, so {rule}. Operations at {now}: {stages}."


def _of_orders(old: OldPlan, instance: Instance) -> dict[str, Sequence[str]]:
    shop, matcher, is_new = old.instance, Matcher(old.instance), old.machine == NEW
    is_new_job = np.logical_and.reduceat(is_new, shop.first_operation[:-1])
    in_old_job = ~is_new_job[shop.operation_job]
    dropped = [report.entry for report in old.unmatched]
    assert instance.progress
    is_unable = ~is_new & (old.schedule.option < 0) & ~instance.progress.has_started
    quantities = shop.orders.quantities
    resized = np.unique(shop.operation_job[_has_other_amounts(old) & (instance.progress.stage != Stage.DONE)])
    return {
        "New orders": [shop.jobs[job] for job in np.flatnonzero(is_new_job)],
        "Cancelled orders": list(dict.fromkeys(each.job for each in dropped if matcher.jobs.find(each.job) is None)),
        "Changed quantity, times or costs": [
            shop.jobs[job] + (f" (quantity now {quantities[job]})" if quantities else "") for job in resized
        ],
        "Added to a routing": _described(shop, is_new & in_old_job),
        "Dropped from a routing": [
            f"operation {each.label} of {each.job}" for each in dropped if matcher.jobs.find(each.job) is not None
        ],
        "No longer possible on its machine": _described(shop, is_unable),
    }


def _has_other_amounts(old: OldPlan) -> np.ndarray:
    """A plan does not say which closures it knew of, so its row may allow a range of times."""
    planned, shop = old.schedule, old.instance
    unclosed = replace(shop, calendars=tuple(replace(calendar, closures=()) for calendar in shop.calendars))
    least, most = (
        each.worked(old.end) - each.worked(old.start) for each in (planned, replace(planned, instance=unclosed))
    )
    differs = (planned.time < least) | (planned.time > most)
    for operation, report in old.reports.items():
        differs[operation] &= not report.entry.stage  # its row has the times of an earlier replan
        if report.entry.cost is not None:
            differs[operation] |= shop.cost_scale.ticks(report.entry.cost) != planned.cost[operation]
    return differs & (planned.option >= 0)


def _of_frozen_work(instance: Instance) -> dict[str, Sequence[str]]:
    progress, fixed = instance.progress, ResidualInstance(instance).fixed
    assert progress
    is_frozen, stays = progress.stage == Stage.FROZEN, fixed.machine == progress.old_machine
    delayed = np.flatnonzero(is_frozen & stays & (progress.start != progress.old_start)).tolist()
    return {
        "Frozen, but cannot keep its time": [
            f"{instance.describe(each)} (now {amount(instance, 'makespan', progress.start[each])})" for each in delayed
        ],
        "Frozen, but cannot keep its machine": _described(instance, is_frozen & fixed.has_moved),
    }


def _of_unmatched_rows(old: OldPlan) -> Iterator[str]:
    """A row of an order that is simply gone needs no more than the order's name, unless it is under way."""
    shop, matcher = old.instance, Matcher(old.instance)
    known = {shop.operations[operation][0] for operation in old.reports}
    newcomers, named = Names(job for job in shop.jobs if job not in known), set()
    for report in old.unmatched:
        entry = report.entry
        if matcher.jobs.find(entry.job) is not None:
            yield entry.problem(f"this row matches nothing: the shop has no {matcher.lacked(entry.job, entry.label)}")
        elif report.status.stage == Stage.RUNNING:
            yield entry.problem(
                f"{entry.job} is running but no longer in the shop, so {entry.machine} is taken as free"
            )
        elif entry.job not in named and (slip := newcomers.nearest(entry.job, cutoff=0.9)):
            yield entry.problem(f"the shop has no order {entry.job}{slip}, so it was taken as cancelled")
        named.add(entry.job)


def _of_facts(old: OldPlan, instance: Instance) -> Iterator[str]:
    progress, fixed = instance.progress, ResidualInstance(instance).fixed
    assert progress
    facts = Schedule(instance, np.where(progress.has_started, fixed.machine, -1), fixed.start)
    is_assumed = is_followed(old)
    fresh = {
        operation: report
        for operation, report in old.reports.items()
        if progress.has_started[operation] and not report.entry.stage and (is_assumed or report.is_news)
    }
    for _, operation, message in broken_by_facts(facts):
        if operation in fresh:
            yield fresh[operation].entry.problem(f"{message}; it is kept as a fact")
    unable, paused = old.schedule.option < 0, facts.finish(facts.start, facts.time) > progress.now
    for operation, report in fresh.items():
        subject, entry = instance.describe(operation), report.entry
        if unable[operation]:
            yield entry.problem(f"the shop does not allow {subject} on {entry.machine}; it is kept as a fact")
        elif is_assumed and paused[operation] and progress.stage[operation] == Stage.DONE:
            yield entry.problem(
                f"{subject} was taken as done, though by today's shop it could not be; report its times"
            )
    for subject in _described(instance, progress.has_started & (old.machine == NEW)):
        yield f"{subject} is not in the plan, but was taken as done, since work that follows it has started"


def _of_silence(old: OldPlan, instance: Instance, replanned_at: int | None) -> Iterator[str]:
    progress = instance.progress
    assert progress
    overdue = int((~progress.has_started & (old.machine != NEW) & (old.start < progress.now)).sum())
    if overdue and not any(map(_is_fresh, old.reports.values())):
        since = f" at {amount(instance, 'makespan', replanned_at)}" if replanned_at is not None else ""
        work = counted(overdue, "operation")
        yield f"nothing was reported since the last replan{since}, so {work} planned before now count as not started"


def _is_fresh(report: Report) -> bool:
    return report.status.stage > report.entry.stage


def _described(instance: Instance, chosen: np.ndarray) -> list[str]:
    return [instance.describe(operation) for operation in np.flatnonzero(chosen).tolist()]
