"""The check of a schedule against every rule of docs/shop.md.

It never builds a schedule, and shares no timing code with the kernels or with CP-SAT's model. It does share the model
with them: they are given the open stretches that `Calendar` lists, which the tests compare with counting tick by tick.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fjsp.messages import listing
from fjsp.model import features
from fjsp.model.crews import can_work
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.resources import NOBODY, Demand, Resources, crew_of
from fjsp.model.scale import Booleans, Integers
from fjsp.model.schedule import Schedule

SUPPORT = features.Support(
    "the checker",
    {
        *features.PLAIN_SHOP,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.RESOURCES,
        features.SUPPLIERS,
        features.WORK_UNDER_WAY,
        features.PINS,
        features.CLOSED_INSTANTS,
    },
)

Kind: TypeAlias = Literal[
    "machine",
    "crew",
    "start",
    "fixed",
    "order",
    "overlap",
    "busy",
    "closed",
    "broken",
    "changeover",
    "first changeover",
]


class Violation(NamedTuple):
    """One rule that one operation breaks."""

    kind: Kind
    operation: int
    message: str


def violations(schedule: Schedule) -> list[Violation]:
    """Everything that is wrong with a schedule. An operation on a wrong machine takes no part in the other checks."""
    broken = _broken_rules(schedule)
    progress = schedule.instance.progress
    if not progress:
        return broken
    has_started = progress.has_started
    faults = [fault for fault in broken if fault.kind in ("machine", "crew") or not has_started[fault.operation]]
    return [*faults, *_moved_fixed_work(schedule, progress), *_starts_before_now(schedule, progress)]


def broken_by_facts(schedule: Schedule) -> list[Violation]:
    """The rules that work which has started breaks. It happened, so it is no fault of the schedule."""
    progress = schedule.instance.progress
    if not progress:
        return []
    has_started = progress.has_started
    return [violation for violation in _broken_rules(schedule) if has_started[violation.operation]]


def _broken_rules(schedule: Schedule) -> list[Violation]:
    SUPPORT.require(schedule.instance)
    return [
        *_wrong_machines(schedule),
        *_wrong_crews(schedule),
        *_starts_before_release(schedule),
        *_broken_precedences(schedule),
        *_overlaps(schedule),
        *_busy_resources(schedule),
        *_work_in_closed_time(schedule),
        *_missed_changeovers(schedule),
    ]


def _wrong_machines(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    for operation in _numbers(instance.options_on(schedule.machine) < 0):
        machine = schedule.machine[operation]
        name = instance.machines[machine] if 0 <= machine < len(instance.machines) else "an unknown machine"
        yield Violation("machine", operation, f"{instance.describe(operation)} cannot run on {name}")


def _wrong_crews(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    resources = instance.resources
    if not resources:
        return
    for operation in _numbers(~schedule.is_placed & (instance.options_on(schedule.machine) >= 0)):
        machine = schedule.machine[operation]
        options = [option for option in instance.options_of(operation) if instance.option_machine[option] == machine]
        needed = listing((_demand_text(resources, resources.demand_of(option)) for option in options), 4)
        if len(options) > 1:
            needed = f"one of these: {needed}"
        given = ";".join(resources.names_of(schedule.crew[operation].tolist())) or "nobody"
        message = f"{instance.describe(operation)} has {given}, but on {instance.machines[machine]} it needs {needed}"
        yield Violation("crew", operation, message)
    in_order = np.sort(schedule.crew, axis=1)
    is_repeat = (in_order[:, 1:] == in_order[:, :-1]) & (in_order[:, 1:] != NOBODY)
    for operation in _numbers(schedule.is_placed & is_repeat.any(axis=1)):
        name = resources.names[in_order[operation, is_repeat[operation].argmax()]]
        yield Violation("crew", operation, f"{instance.describe(operation)} has {name} for two of its needs")
    for operation in _never_open_together(schedule):
        names = ", ".join([instance.machines[schedule.machine[operation]], *schedule.crew_names()[operation]])
        length = " for long enough" if instance.unbroken[operation] else ""
        yield Violation(
            "crew", operation, f"{instance.describe(operation)} has {names}, who are never all open{length}"
        )


def _never_open_together(schedule: Schedule) -> list[int]:
    """The operations, still to start, that their machines and crews could not do at any time."""
    instance = schedule.instance
    is_doubtful = schedule.is_placed.copy()
    for _, operations in schedule.operations_by_crew_calendars:
        is_doubtful[operations] = instance.unbroken[operations]
    if instance.progress:
        is_doubtful &= ~instance.progress.has_started
    doubtful = _numbers(is_doubtful)
    return [one for one in doubtful if not can_work(instance, schedule.option[one], crew_of(schedule.crew[one]))]


def _demand_text(resources: Resources, demand: Demand) -> str:
    return ";".join(resources.skills[skill].name for skill in demand.skills) or "nobody"


def _starts_before_release(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    release = instance.orders.release[instance.operation_job]
    for operation in _numbers(schedule.is_placed & (schedule.start < release)):
        if release[operation]:
            limit = f"its release, {instance.moment_text(release[operation])}"
        elif instance.start:
            limit = f"the plan's start, {instance.moment_text(0)}"
        else:
            limit = "time 0"
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before {limit}")


def _moved_fixed_work(schedule: Schedule, progress: WorkProgress) -> Iterator[Violation]:
    for operation in _numbers(progress.is_fixed & (schedule.start != progress.start)):
        stage = Stage(progress.stage[operation]).name.lower()
        if progress.has_pinned_start[operation]:
            stage = "pinned"
        start = schedule.instance.moment_text(progress.start[operation])
        yield Violation("fixed", operation, f"{_with_times(schedule, operation)} is {stage}, so it starts at {start}")


def _starts_before_now(schedule: Schedule, progress: WorkProgress) -> Iterator[Violation]:
    for operation in _numbers(~progress.has_started & (schedule.start < progress.now)):
        now = schedule.instance.moment_text(progress.now)
        yield Violation("start", operation, f"{_with_times(schedule, operation)} starts before the replan, at {now}")


def _broken_precedences(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    arcs = _arcs_between_placed(schedule)
    wait_ends = schedule.end + instance.wait
    is_broken = schedule.start[arcs[:, 1]] < wait_ends[arcs[:, 0]]
    for predecessor, successor in arcs[is_broken].tolist():
        event = "ends"
        if instance.wait[predecessor]:
            event = f"has had its wait, at {instance.moment_text(wait_ends[predecessor])}"
        message = f"{_with_times(schedule, successor)} starts before {_with_times(schedule, predecessor)} {event}"
        yield Violation("order", successor, message)


def _arcs_between_placed(schedule: Schedule) -> Integers:
    """The precedences to check. In a chain, one leads across each operation that is on a wrong machine."""
    instance = schedule.instance
    arcs = instance.arcs[schedule.is_placed[instance.arcs].all(axis=1)]
    if instance.job_arcs is not None:
        return arcs
    placed = np.flatnonzero(schedule.is_placed)
    neighbours = np.column_stack((placed[:-1], placed[1:]))
    leads_across = (np.diff(placed) > 1) & (np.diff(instance.operation_job[placed]) == 0)
    return np.concatenate((arcs, neighbours[leads_across]))


def _overlaps(schedule: Schedule) -> Iterator[Violation]:
    """Name each operation that starts while its machine is busy. One of time 0 may sit at either edge of another."""
    start = schedule.start
    end = schedule.end
    queue = schedule.queue
    # Any overlap on a machine implies one between neighbours, so only such machines need the slow sweep.
    overlaps_previous = (schedule.previous >= 0) & (start < end[schedule.previous])
    for machine in np.unique(schedule.machine[overlaps_previous]).tolist():
        occupant, *others = queue[schedule.machine[queue] == machine].tolist()
        for operation in others:
            if start[operation] < end[occupant]:
                pair = f"{_with_times(schedule, operation)} overlaps {_with_times(schedule, occupant)}"
                yield Violation("overlap", operation, f"{pair} on {schedule.instance.machines[machine]}")
            if end[operation] > end[occupant]:
                occupant = operation


def _busy_resources(schedule: Schedule) -> Iterator[Violation]:
    """Name each operation that starts while another holds one of its crew."""
    resources = schedule.instance.resources
    if not resources:
        return
    uses = schedule.uses
    overlaps_previous = (uses.previous >= 0) & (uses.start < uses.end[uses.previous])
    for resource in np.unique(uses.resource[overlaps_previous]).tolist():
        holder, *others = _numbers(uses.resource == resource)
        for use in others:
            operation = int(uses.operation[use])
            if uses.start[use] < uses.end[holder] and operation != uses.operation[holder]:
                other = schedule.instance.describe(uses.operation[holder])
                until = schedule.instance.moment_text(uses.end[holder])
                held = f"{resources.names[resource]}, held by {other} until {until}"
                yield Violation("busy", operation, f"{_with_times(schedule, operation)} needs {held}")
            if uses.end[use] > uses.end[holder]:
                holder = use


def _work_in_closed_time(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    if not (instance.calendars or instance.resources):
        return
    start = schedule.start
    time = schedule.time
    starts_closed = (start >= 0) & (schedule.next_open(start) > start)
    if instance.allows_closed_instants:
        starts_closed &= time > 0
    absentee = _absentees(schedule)
    is_interrupted = instance.unbroken & (schedule.expected_end > start + time)
    for operation in _numbers(schedule.is_placed & (starts_closed | (absentee != NOBODY) | is_interrupted)):
        subject = _with_times(schedule, operation)
        machine = instance.machines[schedule.machine[operation]]
        if starts_closed[operation]:
            yield Violation("closed", operation, f"{subject} starts while {machine} is closed")
        elif instance.resources and absentee[operation] != NOBODY:
            name = instance.resources.names[absentee[operation]]
            yield Violation("closed", operation, f"{subject} starts while {name} is away")
        else:
            closing = f"{machine} closes"
            if schedule.finish(start, time)[operation] == start[operation] + time[operation]:
                closing = "one of its crew leaves"
            yield Violation("broken", operation, f"{subject} must be unbroken, but {closing} before it ends")


def _absentees(schedule: Schedule) -> Integers:
    """For each operation, one of its crew who must be there at its start and is not, or else NOBODY."""
    absentee = np.full(len(schedule.start), NOBODY)
    resources = schedule.instance.resources
    if not resources:
        return absentee
    stays = np.arange(resources.width) < resources.option_need_count[schedule.option][:, None]
    starts_with_all = (schedule.setup_time > 0) | (schedule.time == 0)
    must_be_there = stays | starts_with_all[:, None]
    for resource in np.unique(schedule.crew[schedule.crew != NOBODY]).tolist():
        operations, _ = np.nonzero((schedule.crew == resource) & must_be_there)
        start = schedule.start[operations]
        is_away = (start >= 0) & (resources.calendars[resource].next_open(start) > start)
        absentee[operations[is_away]] = resource
    return absentee


def _missed_changeovers(schedule: Schedule) -> Iterator[Violation]:
    instance = schedule.instance
    changeovers = instance.changeovers
    if not changeovers:
        return
    may_begin = schedule.changeover_from
    changed_over = schedule.finish(may_begin, schedule.changeover_time)
    # An even earlier start breaks another rule, which names it.
    starts_during = (may_begin <= schedule.start) & (schedule.start < changed_over)
    for operation in _numbers(schedule.is_placed & starts_during):
        machine = instance.machines[schedule.machine[operation]]
        before = changeovers.families[schedule.family_before[operation]]
        after = changeovers.families[changeovers.operation_family[operation]]
        message = (
            f"{_with_times(schedule, operation)} starts before the changeover of {machine} from {before} to {after} "
            f"ends, at {instance.moment_text(changed_over[operation])}"
        )
        is_first = schedule.previous[operation] < 0
        yield Violation("first changeover" if is_first else "changeover", operation, message)


def _numbers(is_chosen: Booleans) -> list[int]:
    return np.flatnonzero(is_chosen).tolist()


def _with_times(schedule: Schedule, operation: int) -> str:
    """An operation as messages call it, with its start and end."""
    instance = schedule.instance
    start = instance.moment_text(schedule.start[operation])
    end = instance.moment_text(schedule.end[operation])
    return f"{instance.describe(operation)} ({start} to {end})"
