"""The capacity constraints that every plan must meet if it is to end by a deadline."""

from collections.abc import Iterator

import numpy as np

from fjsp.bounds.heads_and_tails import earliest_times, least_tails
from fjsp.model.calendar import FOREVER
from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers

_UNUSED = FOREVER // 4  # the head and tail of a machine with no open work; their sum must not overflow
_NO_ROW = -1


class CapacityRows:
    """One row for each machine, and then one for the longest chain of each job. Fixed work is in no row.

    The times of a row's chosen options must fit between the row's head and the deadline less the row's tail. A head is
    the earliest that work can start, and a tail is the least time from its end to the end of the plan.

    The rows are stored as a sparse matrix: entry `i` says that `entry_option[i]` counts in `entry_row[i]`.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        residual = ResidualInstance(instance)
        head, _ = earliest_times(instance)
        tail = least_tails(instance)

        # For each option, the least makespan of a plan that chooses it.
        self.least_makespan_with = _least_makespans_by_option(residual, head, tail)

        chains = list(_longest_chains(residual, head, tail))
        chain_row = np.full(len(instance.operations), _NO_ROW)
        for row, chain in enumerate(chains, start=len(instance.machines)):
            chain_row[chain] = row

        options = residual.options
        option_chain_row = chain_row[instance.option_operation[options]]
        is_in_chain = option_chain_row != _NO_ROW
        self.entry_row = np.concatenate((instance.option_machine[options], option_chain_row[is_in_chain]))
        self.entry_option = np.concatenate((options, options[is_in_chain]))

        chain_heads = [head[chain[0]] for chain in chains]
        chain_tails = [instance.wait[chain[:-1]].sum() + tail[chain[-1]] for chain in chains]
        self._head = np.array([*_least_by_machine(residual, head), *chain_heads])
        self._tail = np.array([*_least_by_machine(residual, tail), *chain_tails])

    def __len__(self) -> int:
        return len(self._head)

    def capacities(self, deadlines: Integers) -> Integers:
        """The time that each row has, as an array [deadline, row]. A machine has only the time that it is open."""
        until = deadlines[:, None] - self._tail
        capacity = until - self._head
        for machine, calendar in enumerate(self._instance.calendars):
            capacity[:, machine] = calendar.worked(until[:, machine]) - calendar.worked(self._head[machine])
        return np.maximum(capacity, 0)

    def capacity(self, deadline: int) -> Integers:
        """The time that each row has by one deadline."""
        return self.capacities(np.array([deadline]))[0]

    def loads(self, chosen_options: Integers) -> Integers:
        """The time that some options take up in each row."""
        is_chosen = np.isin(self.entry_option, chosen_options)
        loads = np.zeros(len(self), np.int64)
        np.add.at(loads, self.entry_row[is_chosen], self._instance.option_time[self.entry_option[is_chosen]])
        return loads


def _least_makespans_by_option(residual: ResidualInstance, head: Integers, tail: Integers) -> Integers:
    """Each option's earliest end plus its tail. Fixed work gets 0, so that no deadline rules it out."""
    instance = residual.whole
    operation = instance.option_operation
    calendars, machine_calendar = instance.distinct_calendars
    makespans = tail[operation]
    for number, calendar in enumerate(calendars):
        follows_it = machine_calendar[instance.option_machine] == number
        makespans[follows_it] += calendar.finish(head[operation[follows_it]], instance.option_time[follows_it])
    makespans[residual.is_fixed[operation]] = 0
    return makespans


def _least_by_machine(residual: ResidualInstance, by_operation: Integers) -> Integers:
    """For each machine, the least of an amount over the open operations that it can run."""
    instance = residual.whole
    machines = instance.option_machine[residual.options]
    operations = instance.option_operation[residual.options]
    least = np.full(len(instance.machines), _UNUSED)
    np.minimum.at(least, machines, by_operation[operations])
    return least


def _longest_chains(residual: ResidualInstance, head: Integers, tail: Integers) -> Iterator[list[int]]:
    """For each job with open work, the open operations on its longest path, in running order."""
    instance = residual.whole
    job = instance.operation_job
    time_and_tail = np.minimum.reduceat(instance.option_time, instance.first_option[:-1]) + tail

    # A dict keeps the last value for a key, so after sorting it holds the successor with the most work still to come.
    predecessors, successors = instance.arcs.T
    own_arcs = instance.arcs[job[predecessors] == job[successors]]
    by_work_to_come = np.argsort(time_and_tail[own_arcs[:, 1]], kind="stable")
    critical_successor = dict(own_arcs[by_work_to_come].tolist())

    # In the same way, each job's chain starts at the earliest operation of those with the longest path through them.
    operations = residual.operations
    path_length = head + time_and_tail
    by_path_length = operations[np.lexsort((time_and_tail[operations], path_length[operations]))]
    chain_start = dict(zip(job[by_path_length].tolist(), by_path_length.tolist(), strict=True))

    for first in chain_start.values():
        chain = [first]
        while chain[-1] in critical_successor:
            chain.append(critical_successor[chain[-1]])
        yield chain
