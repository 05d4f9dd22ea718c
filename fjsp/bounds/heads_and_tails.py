"""Heads and tails: how early each operation could run with the shop to itself, and how much must follow it."""

from typing import NamedTuple

import numpy as np

from fjsp.model import features
from fjsp.model.calendar import FOREVER
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers

_CHAINS_OF_WORK = features.Support("adding up each job's times", features.PLAIN_SHOP)


class EarliestTimes(NamedTuple):
    """Bounds by operation, which leave out other jobs' work and changeovers."""

    ready: Integers  # its head: no schedule starts it sooner
    done: Integers  # no schedule has it and its wait over sooner


def earliest_completions(instance: Instance) -> Integers:
    """When each job could be complete if it had the shop to itself, and no changeovers."""
    if _CHAINS_OF_WORK.covers(instance):
        shortest_time = instance.least_by_operation(instance.option_time)
        return np.add.reduceat(shortest_time, instance.first_operation[:-1])
    return instance.latest_by_job(earliest_times(instance).done)


def earliest_times(instance: Instance) -> EarliestTimes:
    """When each operation could be ready and be done, if each took the option with which it ends first."""
    ready = instance.orders.release[instance.operation_job]
    if instance.progress:
        ready = np.maximum(ready, instance.progress.now)
    done = np.full_like(ready, FOREVER)

    predecessor, successor = instance.arcs.T
    levels = int(instance.depth.max()) + 1
    options_by_level = _by_level(instance.depth[instance.option_operation], levels)
    arcs_by_level = _by_level(instance.depth[predecessor], levels)
    for options, arcs in zip(options_by_level, arcs_by_level, strict=True):
        operations = instance.option_operation[options]
        ends = _ends(instance, options, ready[operations])
        np.minimum.at(done, operations, ends + instance.wait[operations])
        np.maximum.at(ready, successor[arcs], done[predecessor[arcs]])
    return EarliestTimes(ready, done)


def _ends(instance: Instance, options: Integers, ready: Integers) -> Integers:
    """When each of some options would end, begun as soon as it is ready. Fixed work ends when it does."""
    time = instance.option_time[options]
    ends = ready + time
    if instance.calendars:
        distinct = instance.distinct_calendars
        numbers = distinct.number_of_machine[instance.option_machine[options]]
        for number in np.unique(numbers).tolist():
            calendar = distinct.calendars[number]
            has_calendar = numbers == number
            start = ready[has_calendar]
            if not instance.allows_closed_instants:
                start = calendar.next_open(start)
            ends[has_calendar] = calendar.finish(start, time[has_calendar])
    if instance.progress:
        operations = instance.option_operation[options]
        ends = np.where(instance.progress.is_fixed[operations], instance.progress.end[operations], ends)
    return ends


def least_tails(instance: Instance) -> Integers:
    """For each operation, the least time from its end to that of the schedule."""
    shortest_time = instance.least_by_operation(instance.option_time)
    tail = instance.wait.copy()
    predecessor, successor = instance.arcs.T
    for arcs in reversed(_by_level(instance.depth[predecessor], 1)):
        through_successor = instance.wait[predecessor[arcs]] + shortest_time[successor[arcs]] + tail[successor[arcs]]
        np.maximum.at(tail, predecessor[arcs], through_successor)
    return tail


def _by_level(level: Integers, least_levels: int) -> list[Integers]:
    """The indices of an array, grouped by its values from 0 up."""
    level_ends = np.cumsum(np.bincount(level, minlength=least_levels))
    return np.split(np.argsort(level, kind="stable"), level_ends[:-1])
