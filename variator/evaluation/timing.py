"""When each operation runs: as early as its job, its machine's queue, a changeover and the calendar allow."""

import numpy as np

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.clocks import ends_at, resumes_at, unbroken_from, worked_by
from variator.evaluation.problem_arrays import ProblemArrays
from variator.evaluation.solution_state import SolutionState
from variator.search.kernel import inner, largest, lowest_bit
from variator.search.shop import COST, MAKESPAN, MAX_WORKLOAD, MOVED, TARDINESS, TOTAL_WORKLOAD, WIDTH, Values
from variator.search.structs import Record


@inner
def ready_at(plant: ProblemArrays, board: SolutionState, node: Record) -> int:
    """When an operation could start if its machine were free and open."""
    ready = max(node.release, board.nodes[node.leader].done)
    for index in range(node.more_leaders, node.more_followers):
        ready = max(ready, board.nodes[plant.others[index]].done)
    return ready


@inner
def start_of(plant: ProblemArrays, node: Record) -> int:
    return resumes_at(plant.clocks, node.calendar, node.open_end - node.time) if node.time else node.done - node.wait


@inner
def earliest_end(plant: ProblemArrays, board: SolutionState, node: Record) -> tuple[int, int]:
    """In its machine's open time, and on the clock."""
    clocks, before, ready = plant.clocks, board.nodes[node.before], ready_at(plant, board, node)
    begin = max(before.open_end + node.setup, worked_by(clocks, node.calendar, ready))
    if node.is_awkward:
        if node.time == 0:
            end = _instant(plant, node, before, ready)
            return worked_by(clocks, node.calendar, end), end
        begin = unbroken_from(clocks, node.calendar, begin, node.time)
    return begin + node.time, ends_at(clocks, node.calendar, begin + node.time)


@inner
def _instant(plant: ProblemArrays, node: Record, before: Record, ready: int) -> int:
    """An operation of time 0 needs no open time. Two at one moment are taken to run in the order of their names."""
    if node.setup:
        return max(ready, ends_at(plant.clocks, node.calendar, before.open_end + node.setup))
    return max(ready, before.done - before.wait + ((before.time == 0) & (before.rank > node.rank)))


@inner
def touch(board: SolutionState, index: np.uint32) -> None:
    position = np.uint64(board.nodes[index].position)
    board.stale[position >> np.uint64(6)] |= np.uint64(1) << (position & np.uint64(63))


@inner
def touch_move(board: SolutionState) -> None:
    """Mark the operations that the move in hand gave another predecessor on their machine."""
    for index in range(board.totals[0].relinks):
        step = board.relinks[index]
        touch(board, step.operation)
        touch(board, step.old_after)
        touch(board, board.nodes[step.operation].after)
        board.nodes[step.operation].is_moved = True


@inner
def sweep(plant: ProblemArrays, board: SolutionState, cap: int) -> None:
    """Bring the marked operations up to date, and all that their changes reach, logging what is overwritten."""
    totals, logged = board.totals[0], 0
    for word in range(len(board.stale)):
        while board.stale[word]:
            bits = board.stale[word]
            board.stale[word] = bits & (bits - np.uint64(1))
            position = 64 * word + lowest_bit(bits)
            if position == plant.operations:  # a tail
                break
            operation = board.order[np.uint32(position)]
            node = board.nodes[operation]
            open_end, end = earliest_end(plant, board, node)
            if end + node.wait == node.done and not node.is_moved:
                continue
            entry = board.log[np.uint32(logged)]
            entry.operation, entry.open_end, entry.done, entry.excess = operation, node.open_end, node.done, node.excess
            logged += 1
            if node.is_last:
                _account(plant, board, operation, open_end, end + node.wait, cap)
            node.open_end, node.done, node.is_moved = open_end, end + node.wait, False
            touch(board, node.after)
            touch(board, node.follower)
            for index in range(node.more_followers, node.more_end):
                touch(board, plant.others[index])
    totals.logged = logged
    totals.effort += 2 * logged


@inner
def _account(
    plant: ProblemArrays, board: SolutionState, operation: np.uint32, open_end: int, done: int, cap: int
) -> None:
    """A job's last operation moves. Its excess over the cap counts in open time, in which a weekend is no cliff."""
    node, totals = board.nodes[operation], board.totals[0]
    on_time = max(node.due, others_done(board, operation))
    totals.tardiness += node.weight * (max(done, on_time) - max(node.done, on_time))
    excess = max(1, open_end - worked_by(plant.clocks, node.calendar, max(0, cap - node.wait))) if done > cap else 0
    totals.excess += excess - node.excess
    node.excess = excess


@inner
def others_done(board: SolutionState, operation: np.uint32) -> int:
    """When a job's other last operations are done."""
    latest, twin = -NEVER, board.nodes[operation].twin
    while twin != operation:
        latest, twin = max(latest, board.nodes[twin].done), board.nodes[twin].twin
    return latest


@inner
def restore_times(board: SolutionState) -> None:
    for index in range(board.totals[0].logged):
        entry = board.log[index]
        node = board.nodes[entry.operation]
        node.open_end, node.done, node.excess = entry.open_end, entry.done, entry.excess


@inner
def write_values(plant: ProblemArrays, board: SolutionState, values: Integers) -> None:
    measured = values_of(plant, board)
    for objective in range(WIDTH):
        values[objective] = measured[objective]


@inner
def values_of(plant: ProblemArrays, board: SolutionState) -> Values:
    totals, wanted, makespan = board.totals[0], plant.wanted, 0
    if wanted[MAKESPAN]:
        makespan = plant.spent[0].makespan
        for operation in plant.last:
            makespan = max(makespan, board.nodes[operation].done)
    busiest = largest(board.load) if wanted[MAX_WORKLOAD] else 0
    return (
        makespan,
        totals.cost * wanted[COST],
        totals.work * wanted[TOTAL_WORKLOAD],
        busiest,
        totals.tardiness * wanted[TARDINESS],
        totals.moved * wanted[MOVED],
    )
