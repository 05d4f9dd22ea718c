"""From chromosomes to a schedule: each machine serves jobs in its gene's order, each operation as early as it can."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.paper.variation import sequence
from variator.search.kernel import inner, kernel
from variator.search.new_points import Finds, offer
from variator.search.shop import WIDTH, Indices, Shop, Values
from variator.search.timeline import Timeline, clear, measure, new_timeline, place

_NEVER = 2**62


class Decoder(NamedTuple):
    """Each machine's queue is a ring of jobs through `shop.jobs`, which stands for no job."""

    timeline: Timeline
    visits: Indices  # [machine, job]: operations not yet placed; all 0 between decodings
    behind: Indices  # [machine, job]: the next job in the queue
    ahead: Indices
    idle_since: Integers  # by machine; never, once its queue is empty
    next_operation: Indices  # by job
    next_machine: Indices  # by job; `shop.machines` once the job is done
    machine: Indices  # by operation
    ready: Indices  # a stack of the jobs that stand first in the queue of their next machine


def new_decoder(shop: Shop) -> Decoder:
    visits, behind, ahead = np.zeros((3, shop.machines + 1, shop.jobs + 1), np.uint32)
    behind[shop.machines] = shop.jobs
    next_operation, next_machine, ready = np.full((3, shop.jobs + 2), shop.machines, np.uint32)
    machine = np.full(shop.operations + 1, shop.machines, np.uint32)
    idle_since = np.zeros(shop.machines, np.int64)
    return Decoder(new_timeline(shop), visits, behind, ahead, idle_since, next_operation, next_machine, machine, ready)


@kernel
def evaluate(shop: Shop, decoder: Decoder, population: Indices, values: Integers, finds: Finds) -> None:
    for row in range(len(population)):
        measured = decode(shop, decoder, population[row])
        offer(finds, measured, decoder.timeline.option, decoder.timeline.start)
        for objective in range(WIDTH):
            values[row, objective] = measured[objective]


@inner
def decode(shop: Shop, decoder: Decoder, genes: Indices) -> Values:
    # What comes next is as good as random, so this code counts and selects where it could branch.
    clear(shop, decoder.timeline)
    _form_queues(shop, decoder, genes)
    depth = 0
    for job in range(shop.jobs):
        depth = _arrive(shop, decoder, job, shop.first_operation[job], depth)
    for _ in range(shop.operations):
        job = decoder.ready[depth - 1] if depth else _longest_awaited(shop, decoder)
        depth = max(depth - 1, 0)
        operation, machine = decoder.next_operation[job], decoder.next_machine[job]
        place(shop, decoder.timeline, operation, genes[operation])
        _leave_queue(decoder, machine, job)
        awaited = _awaited(shop, decoder, machine)
        decoder.idle_since[machine] = _NEVER if awaited == shop.jobs else decoder.timeline.machine_free[machine]
        decoder.ready[depth] = awaited
        depth += (awaited != job) & (decoder.next_machine[awaited] == machine)
        depth = _arrive(shop, decoder, job, shop.job_after[operation], depth)
    return measure(shop, decoder.timeline)


@inner
def _form_queues(shop: Shop, decoder: Decoder, genes: Indices) -> None:
    for operation in range(shop.operations):
        decoder.machine[operation] = shop.machine[genes[operation]]
        decoder.visits[decoder.machine[operation], shop.job[operation]] += 1
    for machine in range(shop.machines):
        no_job = last = np.uint32(shop.jobs)
        for job in genes[sequence(shop, machine)]:
            decoder.behind[machine, last], decoder.ahead[machine, job] = job, last
            last = job if decoder.visits[machine, job] else last
        decoder.behind[machine, last] = no_job
        decoder.idle_since[machine] = _NEVER if last == no_job else 0


@inner
def _arrive(shop: Shop, decoder: Decoder, job: int, operation: int, depth: int) -> int:
    """Bring a job to an operation's machine, and give the new depth of the stack."""
    machine = decoder.machine[operation]
    decoder.next_operation[job], decoder.next_machine[job] = operation, machine
    decoder.ready[depth] = job
    return depth + (_awaited(shop, decoder, machine) == job)


@inner
def _leave_queue(decoder: Decoder, machine: int, job: int) -> None:
    decoder.visits[machine, job] -= 1
    stays = decoder.visits[machine, job] > 0
    ahead, behind = decoder.ahead[machine, job], decoder.behind[machine, job]
    decoder.behind[machine, ahead] = job if stays else behind
    decoder.ahead[machine, behind] = job if stays else ahead


@inner
def _awaited(shop: Shop, decoder: Decoder, machine: int) -> int:
    return decoder.behind[machine, np.uint32(shop.jobs)]


@inner
def _longest_awaited(shop: Shop, decoder: Decoder) -> int:
    """The rule for a deadlock: the job awaited by the machine that has stood idle longest jumps its present queue."""
    earliest, chosen = _NEVER, 0
    for machine in range(shop.machines):
        chosen = machine if decoder.idle_since[machine] < earliest else chosen
        earliest = min(earliest, decoder.idle_since[machine])
    return _awaited(shop, decoder, chosen)
