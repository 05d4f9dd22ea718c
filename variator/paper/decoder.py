"""From chromosomes to a schedule: each machine serves jobs in its gene's order, each operation as early as it can.

Which job comes next is as good as random, so this code writes ahead and then counts or selects, where it could branch.
"""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.paper.variation import sequence
from variator.search.kernel import HUGE, inner, kernel, only_if, unsigned
from variator.search.new_points import NewPoints, offer
from variator.search.shop import WIDTH, Indices, Shop, Values
from variator.search.timeline import Timeline, clear, measure, new_timeline, place

_NOT_WAITING = HUGE  # in place of the time since which a machine has been idle, once its queue is empty


class Decoder(NamedTuple):
    """The room for one decoding.

    Each machine's queue is a doubly linked ring of jobs, through the dummy job `shop.jobs`. A job that is done stands
    at the dummy machine `shop.machines`, whose queue is always empty.
    """

    timeline: Timeline
    visits: Indices  # [machine, job]: operations not yet placed; all 0 between decodings
    next_job: Indices  # [machine, job]: the job after it in the queue
    previous_job: Indices  # [machine, job]: the job before it in the queue
    idle_since: Integers  # by machine, in ticks
    next_operation: Indices  # by job
    next_machine: Indices  # by job: that operation's
    machine: Indices  # by operation
    ready: Indices  # a stack of the jobs that stand first in the queue of their next machine


def new_decoder(shop: Shop) -> Decoder:
    by_machine_and_job = (shop.machines + 1, shop.jobs + 1)
    next_job = np.zeros(by_machine_and_job, np.uint32)
    next_job[shop.machines] = shop.jobs
    return Decoder(
        timeline=new_timeline(shop),
        visits=np.zeros(by_machine_and_job, np.uint32),
        next_job=next_job,
        previous_job=np.zeros(by_machine_and_job, np.uint32),
        idle_since=np.zeros(shop.machines, np.int64),
        next_operation=np.zeros(shop.jobs + 1, np.uint32),
        next_machine=np.full(shop.jobs + 1, shop.machines, np.uint32),
        machine=np.full(shop.operations + 1, shop.machines, np.uint32),
        ready=np.zeros(shop.jobs + 2, np.uint32),  # with room to write ahead
    )


@kernel
def evaluate(shop: Shop, decoder: Decoder, population: Indices, values: Integers, new_points: NewPoints) -> None:
    """Decode each row of genes, write its values, and offer its schedule to the archive."""
    for row in range(len(population)):
        measured = decode(shop, decoder, population[row])
        offer(new_points, measured, decoder.timeline.option, decoder.timeline.start)
        for objective in range(WIDTH):
            values[row, objective] = measured[objective]


@inner
def decode(shop: Shop, decoder: Decoder, genes: Indices) -> Values:
    """Put the schedule of a row of genes on the decoder's timeline, and give its values."""
    clear(shop, decoder.timeline)
    _form_queues(shop, decoder, genes)
    depth = 0  # of the stack of ready jobs
    for job in range(shop.jobs):
        depth = _arrive(shop, decoder, job, shop.first_operation[job], depth)
    for _ in range(shop.operations):
        job = decoder.ready[depth - 1] if depth else _longest_awaited(shop, decoder)
        depth = max(depth - 1, 0)
        operation = decoder.next_operation[job]
        machine = decoder.next_machine[job]
        place(shop, decoder.timeline, operation, genes[operation])
        _leave_queue(decoder, machine, job)

        awaited = _awaited(shop, decoder, machine)
        decoder.idle_since[machine] = _NOT_WAITING if awaited == shop.jobs else decoder.timeline.machine_free[machine]
        is_there = (awaited != job) & (decoder.next_machine[awaited] == machine)
        decoder.ready[depth] = awaited
        depth += only_if(is_there, 1)
        depth = _arrive(shop, decoder, job, shop.job_successor[operation], depth)
    return measure(shop, decoder.timeline)


@inner
def _form_queues(shop: Shop, decoder: Decoder, genes: Indices) -> None:
    """Queue at each machine the jobs that visit it, in the order of its gene."""
    for operation in range(shop.operations):
        decoder.machine[operation] = shop.machine[genes[operation]]
        decoder.visits[decoder.machine[operation], shop.job[operation]] += 1
    dummy = unsigned(shop.jobs)
    for machine in range(shop.machines):
        last = dummy
        for job in genes[sequence(shop, machine)]:
            decoder.next_job[machine, last] = job  # the next one overwrites this if the job does not visit
            decoder.previous_job[machine, job] = last
            last = job if decoder.visits[machine, job] else last
        decoder.next_job[machine, last] = dummy
        decoder.idle_since[machine] = _NOT_WAITING if last == dummy else 0


@inner
def _arrive(shop: Shop, decoder: Decoder, job: int, operation: int, depth: int) -> int:
    """Bring a job to an operation's machine, stack it if it is awaited there, and give the new depth of the stack."""
    machine = decoder.machine[operation]
    decoder.next_operation[job] = operation
    decoder.next_machine[job] = machine
    decoder.ready[depth] = job
    return depth + only_if(_awaited(shop, decoder, machine) == job, 1)


@inner
def _leave_queue(decoder: Decoder, machine: int, job: int) -> None:
    """Count off a visit, and take the job out of the queue if that was its last."""
    decoder.visits[machine, job] -= 1
    stays = decoder.visits[machine, job] > 0
    before = decoder.previous_job[machine, job]
    after = decoder.next_job[machine, job]
    decoder.next_job[machine, before] = job if stays else after
    decoder.previous_job[machine, after] = job if stays else before


@inner
def _awaited(shop: Shop, decoder: Decoder, machine: int) -> int:
    """The first job in a machine's queue, or the dummy."""
    return decoder.next_job[machine, unsigned(shop.jobs)]


@inner
def _longest_awaited(shop: Shop, decoder: Decoder) -> int:
    """The rule for a deadlock: the job awaited by the machine that has stood idle longest jumps its present queue."""
    earliest = _NOT_WAITING
    chosen = 0
    for machine in range(shop.machines):
        chosen = machine if decoder.idle_since[machine] < earliest else chosen
        earliest = min(earliest, decoder.idle_since[machine])
    return _awaited(shop, decoder, chosen)
