"""What is wrong with the rows of a schedule table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.crews import crews_in
from fjsp.formats.schedules.entries import Entry
from fjsp.formats.schedules.matching import Matcher, Names
from fjsp.formats.schedules.replanned import as_replanned
from fjsp.formats.source import Source
from fjsp.messages import listing, quoted
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage
from fjsp.model.reclocking import reaching_back, with_time_decimals
from fjsp.model.replan.amending import with_machines
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed

_NO_MACHINE = -1  # for an operation that has no row, or whose row names an unknown machine
_MOST_MACHINES_SHOWN = 6
_FAULTS_OF_CHOICE = ("machine", "crew")  # the violations that no other times would mend


class Verdict(NamedTuple):
    """The schedule that a table's rows give, and the messages about them."""

    schedule: Schedule | None  # None unless the rows name each operation once
    problems: list[str]  # in the order of the rows
    missing: list[str]  # one for each operation that has no row


class _RowProblem(NamedTuple):
    """What is wrong with one row."""

    entry: Entry
    text: str


def judge(
    source: Source, entries: Sequence[Entry], instance: Instance, *, retime: bool = False, now: Number | None = None
) -> Verdict:
    """With `retime`, the starts only give the order on each machine. A replan's table may say when `now` was."""
    started = _started(entries, instance)
    is_replan = bool(started) or (now is not None and not instance.progress)
    instance, delay = reaching_back(instance, min([now or 0, *(entry.start for entry in started)]))
    if delay:  # some work began before the shop's start, which has moved back to it
        entries = [_delayed(entry, delay) for entry in entries]
    fitted = _fitted(source, instance, entries, [*(entry.end or 0 for entry in started), now or 0])
    matcher = Matcher(fitted)
    placed, problems = _placed(fitted, matcher, entries)
    is_whole = not problems and len(placed) == len(fitted.operations)
    schedule, faulty_crews = _schedule_of(fitted, matcher, placed)
    problems += [_RowProblem(placed[operation], fault) for operation, fault in faulty_crews.items()]
    if is_replan:
        instance = as_replanned(schedule, placed, None if now is None else now + delay)
        schedule = Schedule(instance, schedule.machine, schedule.start, schedule.given_crew)
    if retime and is_whole and _can_be_timed(schedule):
        try:
            schedule = retimed(instance, schedule.machine, _running_order(schedule, placed), schedule.given_crew)
        except InputError as error:
            return Verdict(None, [str(source.error(error.cause))], [])
    well_typed = {operation: entry for operation, entry in placed.items() if operation not in faulty_crews}
    problems += _violations(schedule, well_typed, matcher, retime=retime)
    if not retime:
        problems += _disagreements(schedule, placed)
    problems.sort(key=lambda problem: (problem.entry.source.sheet or "", problem.entry.line))
    lacked = [operation for operation in range(len(fitted.operations)) if operation not in placed]
    return Verdict(
        schedule if is_whole else None,
        problems=[problem.entry.problem(problem.text) for problem in problems],
        missing=[str(source.error(f"{fitted.describe(operation)} is missing")) for operation in lacked],
    )


def _started(entries: Sequence[Entry], instance: Instance) -> list[Entry]:
    """The rows that bring facts of their own. A replan's instance has those already."""
    return [] if instance.progress else [entry for entry in entries if entry.stage != Stage.OPEN]


def _delayed(entry: Entry, delay: int) -> Entry:
    return entry._replace(start=entry.start + delay, end=None if entry.end is None else entry.end + delay)


def _fitted(source: Source, instance: Instance, entries: Sequence[Entry], more_moments: Sequence[Number]) -> Instance:
    """The instance with ticks that are fine enough for the rows, and with every machine on which work has started."""
    moments = [*(entry.start for entry in entries), *more_moments]
    try:
        finer = with_time_decimals(instance, Scale.fitting(moments).decimals)
    except InputError as error:
        raise source.error(error.cause, advice="round the starts") from None
    longest_times = np.maximum.reduceat(finer.option_time, finer.first_option[:-1])
    furthest = finer.time_scale.ticks(max(max(moments), -min(moments)))
    if max(sum(longest_times.tolist()), furthest) >= MAX_TICKS:
        raise source.error(f"times with {finer.time_scale.decimals} decimals need more than 15 digits here")
    known = Names(instance.machines)
    lacked = [entry.machine for entry in _started(entries, instance) if known.find(entry.machine) is None]
    return with_machines(finer, lacked)


def _placed(
    instance: Instance, matcher: Matcher, entries: Sequence[Entry]
) -> tuple[dict[int, Entry], list[_RowProblem]]:
    """Each operation's row, and the problems of the rows that are unknown or repeated."""
    placed: dict[int, Entry] = {}
    problems = []
    for entry in entries:
        operation = matcher.operation(entry.job, entry.label)
        if operation is None:
            text = f"unknown operation: the instance has no {matcher.lacked(entry.job, entry.label)}"
            problems.append(_RowProblem(entry, text))
        elif operation in placed:
            text = f"{instance.describe(operation)} is repeated: it is also on line {placed[operation].line}"
            problems.append(_RowProblem(entry, text))
        else:
            placed[operation] = entry
    return placed, problems


def _schedule_of(instance: Instance, matcher: Matcher, placed: Mapping[int, Entry]) -> tuple[Schedule, dict[int, str]]:
    """The schedule that the rows give, and what is wrong with any cell of resources, by operation."""
    machine = np.full(len(instance.operations), _NO_MACHINE, dtype=np.int64)
    start = np.zeros_like(machine)
    for operation, entry in placed.items():
        number = matcher.machines.find(entry.machine)
        if number is not None:
            machine[operation] = number
        start[operation] = instance.time_scale.ticks(entry.start)
    crews = crews_in(instance, placed, machine)
    return Schedule(instance, machine, start, crews.crew), crews.faults


def _can_be_timed(schedule: Schedule) -> bool:
    """Whether every operation has a machine and a crew that can ever do it."""
    return not any(violation.kind in _FAULTS_OF_CHOICE for violation in violations(schedule))


def _running_order(schedule: Schedule, placed: Mapping[int, Entry]) -> Integers:
    """The operations by start, and then by row. Of those that start together, any of time 0 go first, in job order."""
    lines = np.array([placed[operation].line for operation in sorted(placed)])
    takes_time = schedule.time > 0
    depth_if_instant = np.where(takes_time, 0, schedule.instance.depth)
    return np.lexsort((lines, depth_if_instant, takes_time, schedule.start))  # the last key counts first


def _violations(
    schedule: Schedule, placed: Mapping[int, Entry], matcher: Matcher, *, retime: bool
) -> Iterator[_RowProblem]:
    """The checker's findings, each on its row. A plan that is to be retimed can be wrong only in what it chooses."""
    origin = schedule.instance.origin
    is_start_guessed = bool(origin and origin.starts_now)  # the first changeovers may then lie before it
    for violation in violations(schedule):
        if retime and violation.kind not in _FAULTS_OF_CHOICE:
            continue
        if is_start_guessed and violation.kind == "first changeover":
            continue
        entry = placed.get(violation.operation)
        if entry and violation.kind == "machine":
            yield _RowProblem(entry, violation.message + _about_machine(schedule, violation.operation, entry, matcher))
        elif entry:
            yield _RowProblem(entry, violation.message)


def _about_machine(schedule: Schedule, operation: int, entry: Entry, matcher: Matcher) -> str:
    """The end of a message about an operation on a machine that cannot do it."""
    instance = schedule.instance
    if schedule.machine[operation] == _NO_MACHINE:
        return f", {quoted(entry.machine)}{matcher.machines.nearest(entry.machine)}"
    eligible = instance.option_machine[instance.first_option[operation] : instance.first_option[operation + 1]]
    names = dict.fromkeys(instance.machines[machine] for machine in eligible)
    return f"; it can on {listing(names, _MOST_MACHINES_SHOWN)}"


def _disagreements(schedule: Schedule, placed: Mapping[int, Entry]) -> Iterator[_RowProblem]:
    """The ends, times and costs that open rows state, and that do not follow from their machines and starts."""
    instance = schedule.instance
    clock = instance.time_scale
    money = instance.cost_scale
    ends = schedule.end.tolist()
    times = schedule.time.tolist()
    costs = schedule.cost.tolist()
    is_eligible = (schedule.option >= 0).tolist()

    def problem(what: str, operation: int, true: str, stated: object) -> _RowProblem:
        entry = placed[operation]
        subject = f"the {what} of {instance.describe(operation)} on {entry.machine}"
        return _RowProblem(entry, f"{subject} is {true}, not {stated}")

    for operation, entry in placed.items():
        if not is_eligible[operation] or entry.stage != Stage.OPEN:
            continue
        if entry.end is not None and entry.end * clock.ticks_per_unit != ends[operation]:
            stated = instance.moment_text(clock.ticks(entry.end)) if instance.dates else entry.end
            yield problem("end", operation, instance.moment_text(ends[operation]), stated)
        if entry.time is not None and entry.time * clock.ticks_per_unit != times[operation]:
            yield problem("time", operation, clock.text(times[operation]), entry.time)
        if entry.cost is not None and entry.cost * money.ticks_per_unit != costs[operation]:
            yield problem("cost", operation, money.text(costs[operation]), entry.cost)
