"""From changed rows to a board's next plan, by the rules of a replan and with the reference timetable."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.progress import Report
from fjsp.model.instance import Instance
from fjsp.model.resources import crew_of
from fjsp.model.scale import Booleans
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.overruns import with_allowance
from fjsp.timing.timetable import Timetable
from mohea.board.board import Board
from mohea.board.rows import since_start
from mohea.replanning.old_plan import OldPlan, old_plan
from mohea.replanning.pins import repaired_with_pins
from mohea.replanning.started_work import with_started_work


def matched(shop: Instance, rows: Sequence[Report], now: datetime, *, is_followed: bool = False) -> OldPlan:
    """Some rows as a shop's plan in use. Unless it `is_followed` up to now, their statuses say what has started."""
    try:
        return old_plan(shop, rows, since_start(shop, now), is_taken_as_followed=is_followed)
    except InputError as error:
        raise InputError(f"The plan in use does not fit: {error.cause}.") from None


def with_rows(board: Board, rows: Sequence[Report]) -> Board:
    """The board with another plan of its shop."""
    return with_plan(board, matched(board.shop.instance, rows, board.now), board.now)


def with_plan(board: Board, old: OldPlan, now: datetime) -> Board:
    """The board with a plan of its shop carried on from a moment."""
    return replace(board, schedule=carried_on(old, now, board.allowance, board.schedule))


def carried_on(old: OldPlan, now: datetime, allowance: str | None, followed: Schedule) -> Schedule:
    """A checked plan with the same machines, crews and order, in which all open work is as early as it can be.

    `followed` is the plan that the floor has had until now.
    """
    dates = old.instance.dates
    assert dates
    instance = with_started_work(old, round(dates.ticks(now)))
    progress = instance.progress
    assert progress
    # Whatever stands first among a machine's rows counts as prepared for, but it may have been put there just now.
    is_prepared_for = progress.is_prepared_for & _changeover_has_begun(old, followed, now)
    instance = replace(instance, progress=replace(progress, is_prepared_for=is_prepared_for))
    instance = with_allowance(instance, allowance if instance.orders.has_due else None)
    schedule = _shifted_left(repaired_with_pins(old, instance))
    faults = violations(schedule)
    if faults:
        raise InputError(f"No valid plan follows from that: {faults[0].message}.")
    return schedule


def _changeover_has_begun(old: OldPlan, followed: Schedule, now: datetime) -> Booleans:
    """Whether the plan that was followed had begun to set each operation's machine up for it."""
    instance = followed.instance
    assert instance.dates
    begins, _ = followed.changeover_span
    begun = {
        (*instance.operations[operation], instance.machines[followed.machine[operation]])
        for operation in np.flatnonzero(begins < float(instance.dates.ticks(now))).tolist()
    }
    has_begun = np.zeros(len(old.start), bool)
    for operation, row in old.reports.items():
        has_begun[operation] = (row.entry.job, row.entry.label, row.entry.machine) in begun
    return has_begun


def _shifted_left(schedule: Schedule) -> Schedule:
    """A replan's schedule without the gaps that a move or a withdrawn order has left."""
    instance = schedule.instance
    progress = instance.progress
    assert progress
    timetable = Timetable(instance)
    if_begun_now = schedule.finish(np.full_like(schedule.start, progress.now), schedule.changeover_time)
    may_be_changing_over = progress.is_prepared_for & (schedule.start <= if_begun_now)
    for operation in np.flatnonzero(may_be_changing_over).tolist():  # which may have begun after its machine was free
        timetable.ready[operation] = int(schedule.start[operation])
    options = schedule.option.tolist()
    for operation in np.lexsort((instance.name_rank, instance.depth, schedule.end, schedule.start)).tolist():
        if operation in timetable.ready:
            timetable.place(operation, options[operation], crew_of(schedule.crew[operation]))
    shifted = timetable.schedule()
    # Operations of time 0 that start together may have been taken in another order than they had.
    return shifted if (shifted.start <= schedule.start).all() else schedule
