"""Where each job's time went, from the start of a schedule to the job's completion.

A job's time is followed along its critical chain. That chain ends with the operation that completes the job, and goes
back from each operation to the predecessor that was done last. It begins where the job waited for its release or for
another job.
"""

from dataclasses import dataclass

import numpy as np

from fjsp.model.resources import NOBODY
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.closed_time import ClosedTime
from fjsp.timing.crew_time import CrewTime
from fjsp.timing.waiting import Cause, waiting_times

RELEASE = -1  # in place of the job that another waited for: it waited only for its own release
_NO_OPERATION = -1


@dataclass(frozen=True)
class HoldUps:
    """The open time for which jobs stood ready at machines, job by job. Each machine, cause and resource comes once."""

    job: Integers
    machine: Integers
    cause: Integers
    resource: Integers  # that it waited for, where the cause is its crew; otherwise NOBODY
    time: Integers


@dataclass(frozen=True)
class LeadTimes:
    """The parts of each job's time, by job and in ticks.

    They add up to the job's completion, unless work was reported to have started before it was ready.
    """

    ready: Integers  # when the first operation of its critical chain could begin
    waited_for: Integers  # the job that it waited for until then, or RELEASE
    work: Integers
    hold_ups: HoldUps
    closed: Integers  # while the machine that it was on or waiting for was closed, or its work paused for its crew
    waits: Integers  # the waits after its operations, such as cooling


def lead_times(schedule: Schedule, closed_time: ClosedTime | None = None) -> LeadTimes:
    """Split the time of every job of a valid schedule into its parts.

    Several schedules of one shop may share a `closed_time` that reaches to the latest of their ends.
    """
    closed_time = closed_time or ClosedTime.of(schedule)
    instance = schedule.instance
    job = instance.operation_job
    done = schedule.end + instance.wait
    release = instance.orders.release[job]

    predecessor = _binding_predecessors(schedule, done)
    has_predecessor = predecessor != _NO_OPERATION
    ready = np.where(has_predecessor, done[predecessor], release)
    waited_for = np.where(has_predecessor, job[predecessor], RELEASE)
    chain_predecessor = np.where(waited_for == job, predecessor, _NO_OPERATION)
    chain = _critical_chains(schedule, done, chain_predecessor)
    first_of_chain = chain[chain_predecessor[chain] == _NO_OPERATION]

    waiting = waiting_times(schedule, ready, closed_time)
    work = _work_times(schedule, closed_time)
    closed = np.maximum(schedule.end - ready - work - waiting.sum(axis=1), 0)
    return LeadTimes(
        ready=ready[first_of_chain],
        waited_for=waited_for[first_of_chain],
        work=_sum_by_job(schedule, chain, work),
        hold_ups=_hold_ups(schedule, chain, waiting, closed_time),
        closed=_sum_by_job(schedule, chain, closed),
        waits=_sum_by_job(schedule, chain, instance.wait),
    )


def ready_times(schedule: Schedule) -> Integers:
    """When each operation's release and predecessors let it start."""
    instance = schedule.instance
    predecessors, successors = instance.arcs.T
    ready = instance.orders.release[instance.operation_job]
    np.maximum.at(ready, successors, (schedule.end + instance.wait)[predecessors])
    return ready


def _binding_predecessors(schedule: Schedule, done: Integers) -> Integers:
    """Each operation's job predecessor that was done last, unless that was before its release. The first wins a tie."""
    predecessors, successors = schedule.instance.arcs.T
    ready = ready_times(schedule)
    binding_arcs = np.flatnonzero(done[predecessors] == ready[successors])
    bound_operations, first_arc = np.unique(successors[binding_arcs], return_index=True)
    binding = np.full(len(done), _NO_OPERATION)
    binding[bound_operations] = predecessors[binding_arcs[first_arc]]
    return binding


def _critical_chains(schedule: Schedule, done: Integers, chain_predecessor: Integers) -> Integers:
    """The operations on the jobs' critical chains, in ascending order. All jobs are walked back together."""
    job = schedule.instance.operation_job
    completing = np.flatnonzero(done == schedule.completion[job])
    _, first_of_job = np.unique(job[completing], return_index=True)
    is_on_chain = np.zeros(len(done), dtype=bool)
    reached = completing[first_of_job]
    while len(reached):
        is_on_chain[reached] = True
        earlier = chain_predecessor[reached]
        reached = earlier[earlier != _NO_OPERATION]
    return np.flatnonzero(is_on_chain)


def _work_times(schedule: Schedule, closed_time: ClosedTime) -> Integers:
    """How long each operation is worked on.

    Work that has started counts from its start to its end, less the closed spells that lie wholly between them. A
    start or an end that was reported in closed time shows that someone was working then.
    """
    progress = schedule.instance.progress
    if not progress:
        return schedule.time
    pieces = closed_time.split(schedule.machine, schedule.start, schedule.end)
    actual = np.zeros_like(schedule.start)
    np.add.at(actual, pieces.span, pieces.end - pieces.start)
    return np.where(progress.has_started, actual, schedule.time)


def _sum_by_job(schedule: Schedule, chain: Integers, amounts: Integers) -> Integers:
    instance = schedule.instance
    totals = np.zeros(len(instance.jobs), dtype=np.int64)
    np.add.at(totals, instance.operation_job[chain], amounts[chain])
    return totals


def _hold_ups(schedule: Schedule, chain: Integers, waiting: Integers, closed_time: ClosedTime) -> HoldUps:
    """Add up the waiting times, which are by operation and cause, along the chains."""
    instance = schedule.instance
    place_in_chain, cause = np.nonzero(waiting[chain])
    operation = chain[place_in_chain]
    resource = np.full_like(cause, NOBODY)
    if instance.resources:
        resource = np.where(
            cause == Cause.CREW, CrewTime(schedule, closed_time.horizon).waited_for()[operation], NOBODY
        )
    parts = (instance.operation_job[operation], schedule.machine[operation], cause, resource - NOBODY)
    shape = tuple(int(part.max(initial=0)) + 1 for part in parts)
    distinct_keys, row = np.unique(np.ravel_multi_index(parts, shape), return_inverse=True)
    time = np.zeros(len(distinct_keys), dtype=np.int64)
    np.add.at(time, row, waiting[operation, cause])
    job, machine, cause, resource = np.unravel_index(distinct_keys, shape)
    return HoldUps(job, machine, cause, resource + NOBODY, time)
