"""What is wrong with the rows of a schedule table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.errors import InputError
from fjsp.formats.schedules.entries import Entry
from fjsp.formats.schedules.matching import Matcher
from fjsp.formats.source import Source
from fjsp.messages import listing, quoted
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage, WorkProgress
from fjsp.model.replan.amending import reaching_back, with_machines, with_progress, with_time_decimals
from fjsp.model.scale import MAX_TICKS, Integers, Number, Scale
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed


class Verdict(NamedTuple):
    schedule: Schedule | None  # None unless the rows name each operation once
    problems: list[str]  # in the order of the rows
    missing: list[str]


def judge(
    source: Source, entries: Sequence[Entry], instance: Instance, *, retime: bool = False, now: Number | None = None
) -> Verdict:
    """With `retime`, the starts only give the order on each machine. A replan's table may say when `now` was."""
    started = [entry for entry in entries if entry.stage and not instance.progress]
    is_replan = bool(started) or (now is not None and not instance.progress)
    instance, delay = reaching_back(instance, min([*(entry.start for entry in started), now or 0]))
    if delay:
        entries = [entry._replace(start=entry.start + delay, end=_later(entry.end, delay)) for entry in entries]
    moments = [*(entry.start for entry in entries), *(entry.end or 0 for entry in started), now or 0]
    given, known = instance, Matcher(instance).machines
    instance = _on_common_clock(source, instance, moments)
    instance = with_machines(instance, [entry.machine for entry in started if known.find(entry.machine) is None])
    matcher = Matcher(instance)
    placed: dict[int, Entry] = {}
    found: list[tuple[Entry, str]] = []
    machine = np.full(len(instance.operations), -1, dtype=np.int64)
    start = np.zeros_like(machine)
    for entry in entries:
        operation = matcher.operation(entry.job, entry.label)
        if operation is None:
            found.append((entry, f"unknown operation: the instance has no {matcher.lacked(entry.job, entry.label)}"))
        elif (earlier := placed.setdefault(operation, entry)) is not entry:
            found.append((entry, f"{instance.describe(operation)} is repeated: it is also on line {earlier.line}"))
        else:
            index = matcher.machines.find(entry.machine)
            machine[operation] = -1 if index is None else index
            start[operation] = instance.time_scale.ticks(entry.start)
    is_whole = not found and len(placed) == len(instance.operations)
    schedule = Schedule(instance, machine, start)
    if is_replan:
        instance = given = _as_replanned(schedule, placed, _later(now, delay))
        schedule = Schedule(instance, machine, start)
    if retime and is_whole and (schedule.option >= 0).all():
        try:
            schedule = retimed(given, machine, _running_order(schedule, [placed[each].line for each in sorted(placed)]))
        except InputError as error:
            return Verdict(None, [str(source.error(error.cause))], [])
    is_start_guessed = bool(instance.origin and instance.origin.starts_now)
    for kind, operation, message in violations(schedule):
        is_excused = (retime and kind != "machine") or (kind == "first changeover" and is_start_guessed)
        if operation in placed and not is_excused:
            found.append((placed[operation], message + _about_machine(schedule, placed[operation], operation, matcher)))
    found += [] if retime else _disagreements(schedule, placed)
    found.sort(key=lambda pair: (pair[0].source.sheet or "", pair[0].line))
    missing = [
        str(source.error(f"{instance.describe(operation)} is missing"))
        for operation in range(len(instance.operations))
        if operation not in placed
    ]
    return Verdict(schedule if is_whole else None, [entry.problem(text) for entry, text in found], missing)


def _later(moment: Number | None, delay: int) -> Number | None:
    return None if moment is None else moment + delay


def _as_replanned(schedule: Schedule, placed: dict[int, Entry], now: Number | None) -> Instance:
    """The rows that have a status are facts. A table cannot tell what its old plan was."""
    instance, ticks = schedule.instance, schedule.instance.time_scale.ticks
    stage, stated_end = np.zeros_like(schedule.start), schedule.end.copy()
    is_reported = np.zeros(len(stage), bool)
    for operation, entry in placed.items():
        stage[operation], is_reported[operation] = entry.stage, entry.stage and not entry.status.is_assumed
        stated_end[operation] = stated_end[operation] if entry.end is None else ticks(entry.end)
    is_open = stage == Stage.OPEN
    waiting = schedule.queue[is_open[schedule.queue]]
    next_up = np.zeros_like(is_open)
    next_up[waiting[np.unique(schedule.machine[waiting], return_index=True)[1]]] = True
    progress = WorkProgress(
        now=ticks(now) if now is not None else int(schedule.start[waiting].min(initial=stated_end.max())),
        stage=stage,
        start=schedule.start,
        end=stated_end,
        start_is_reported=is_reported,
        end_is_reported=is_reported & (stage == Stage.DONE),
        is_prepared_for=next_up & (stated_end == schedule.end),  # not if its row was edited to put it first
        old_machine=schedule.machine,
        old_start=schedule.start,
        old_end=stated_end,
    )
    return with_progress(instance, progress, schedule.machine)


def _running_order(schedule: Schedule, lines: Sequence[int]) -> Integers:
    """By start, and then by row. An operation of time 0 goes before another that starts with it."""
    instance = schedule.instance
    return np.lexsort(
        (
            np.array(lines),
            instance.depth * (schedule.time == 0),
            schedule.time > 0,
            schedule.start,
        )
    )


def _about_machine(schedule: Schedule, entry: Entry, operation: int, matcher: Matcher) -> str:
    instance = schedule.instance
    if schedule.option[operation] >= 0:
        return ""
    if schedule.machine[operation] < 0:
        return f", {quoted(entry.machine)}{matcher.machines.nearest(entry.machine)}"
    able = instance.option_machine[slice(*instance.first_option[operation : operation + 2])]
    return f"; it can on {listing((instance.machines[machine] for machine in able), 6)}"


def _on_common_clock(source: Source, instance: Instance, starts: Sequence[Number]) -> Instance:
    try:
        finer = with_time_decimals(instance, Scale.fitting(starts).decimals)
    except InputError as error:
        raise source.error(f"{error.cause}; round the starts") from None
    longest = np.maximum.reduceat(finer.option_time, finer.first_option[:-1])
    latest = max(finer.time_scale.ticks(max(starts)), -finer.time_scale.ticks(min(starts)))
    if max(sum(longest.tolist()), latest) >= MAX_TICKS:
        raise source.error(f"times with {finer.time_scale.decimals} decimals need more than 15 digits here")
    return finer


def _disagreements(schedule: Schedule, placed: dict[int, Entry]) -> Iterator[tuple[Entry, str]]:
    instance = schedule.instance
    clock, money = instance.time_scale, instance.cost_scale
    options, ends, times, costs = (
        array.tolist() for array in (schedule.option, schedule.end, schedule.time, schedule.cost)
    )
    for operation, entry in placed.items():
        claims = (
            ("end", entry.end, clock, ends),
            ("time", entry.time, clock, times),
            ("cost", entry.cost, money, costs),
        )
        for what, claimed, scale, true in claims if options[operation] >= 0 and not entry.stage else ():
            if claimed is not None and claimed * scale.ticks_per_unit != true[operation]:
                subject = f"the {what} of {instance.describe(operation)} on {entry.machine}"
                text = instance.moment_text if what == "end" else scale.text
                given = text(scale.ticks(claimed)) if what == "end" and instance.dates else claimed
                yield entry, f"{subject} is {text(true[operation])}, not {given}"
