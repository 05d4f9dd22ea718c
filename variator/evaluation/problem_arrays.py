"""A shop with all its parts, as the annealing kernels see it.

The nodes are the operations, then a head for each machine's queue, then a tail for each. A head stands for the
work that its machine has done, and the last tail for a missing predecessor or successor.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import ANY, NONE, Changeovers
from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from variator.evaluation.clocks import Clocks, clocks_of
from variator.evaluation.fixed_work import continue_fixed_work, note_old_plan, spent_by
from variator.search.shop import Indices
from variator.search.structs import Structs, new_structs


class ProblemArrays(NamedTuple):
    operations: int
    machines: int
    options: Structs
    changeovers: Structs  # a matrix for each machine; an option has its row and its column there
    others: Indices  # each node's further predecessors, and its further successors
    last: Indices  # the operations that end a job
    clocks: Clocks
    wanted: Integers  # by objective: 1 or 0
    is_replan: bool
    spent: Structs  # a board's totals with only the fixed work on it
    spent_load: Integers


# A node's fields: what a sweep reads and writes, then what a move changes or is judged by, and then the rest.
_NODE = {
    "whole": "open_end done time setup wait release position  setup_cost family limit latest latest_start  "
    "due weight excess rank  prepared head_start old_machine old_before is_reordered",
    "real": "job_price job_pull price pull",
    "index": "before after leader follower more_leaders more_followers more_end calendar  "
    "option machine row column same  first_option options twin",
    "flag": "is_last is_awkward is_moved is_unbroken",
}


def plant_of(residual: ResidualInstance, objectives: Sequence[str]) -> tuple[ProblemArrays, Structs]:
    """The plant, and nodes with every queue empty, to be copied for each chain."""
    instance = residual.shop
    count, machines = len(instance.operations), len(instance.machines)
    nodes = new_structs(count + 2 * machines, **_NODE)
    operations, heads, tails = nodes[:count], nodes[count : count + machines], nodes[count + machines :]
    calendars = [Calendar(), *(each for each in instance.distinct_calendars[0] if not each.is_always_open)]
    numbers = {calendar: number for number, calendar in enumerate(calendars)}
    machine_calendar = np.array([numbers.get(instance.calendar_of(machine), 0) for machine in range(machines)])

    options = new_structs(len(instance.option_time), whole="time cost", index="machine calendar row column same")
    options.time, options.cost, options.machine = instance.option_time, instance.option_cost, instance.option_machine
    options.calendar = machine_calendar[instance.option_machine]

    orders = instance.orders
    operations.release, operations.wait, operations.is_unbroken = residual.release, instance.wait, instance.unbroken
    operations.first_option, operations.options = instance.first_option[:-1], np.diff(instance.first_option)
    operations.rank = residual.whole.name_rank[residual.operations] if instance.changeovers else 0
    nodes.due = NEVER
    for number, last in enumerate(instance.last_of):  # a ring of twins joins the last operations of one job
        nodes.twin[last], nodes.is_last[last] = np.roll(last, 1), True
        nodes.due[last], nodes.weight[last] = orders.due[number], orders.weight[number]
    heads.position, tails.position = -1, count
    heads.after, tails.before = np.arange(machines) + count + machines, np.arange(machines) + count
    heads.machine = tails.machine = np.arange(machines)
    tails.limit = tails.latest = tails.latest_start = NEVER
    others = _link_jobs(instance, nodes)
    changeovers = _changeover_matrices(instance, nodes, options)
    wanted = np.array([name in objectives for name in OBJECTIVES], dtype=np.int64)
    last_ones = np.flatnonzero(nodes.is_last).astype(np.uint32)
    nodes.prepared, nodes.old_machine, nodes.old_before = NONE, NEW, NEW
    if is_replan := residual.whole.progress is not None:
        continue_fixed_work(residual, heads)
        note_old_plan(residual, operations)
    parts = (options, changeovers, others, last_ones, clocks_of(calendars), wanted)
    return ProblemArrays(count, machines, *parts, is_replan, *spent_by(residual)), nodes


def _link_jobs(instance: Instance, nodes: Structs) -> Indices:
    """Nearly every operation has at most one predecessor and one successor, so those are kept in the node itself."""
    nodes.leader = nodes.follower = len(nodes) - 1
    owners, others = [], []
    for kind, (field, arcs) in enumerate((("leader", instance.arcs[:, ::-1]), ("follower", instance.arcs))):
        first = np.unique(arcs[:, 0], return_index=True)[1]
        nodes[field][arcs[first, 0]] = arcs[first, 1]
        rest = np.delete(arcs, first, axis=0)
        owners.append(2 * rest[:, 0] + kind)
        others.append(rest[:, 1])
    owner = np.concatenate(owners)
    edges = np.searchsorted(np.sort(owner), np.arange(2 * len(nodes) + 1))
    nodes.more_leaders, nodes.more_followers, nodes.more_end = edges[:-1:2], edges[1::2], edges[2::2]
    return np.concatenate(others)[np.argsort(owner, kind="stable")].astype(np.uint32)


def _changeover_matrices(instance: Instance, nodes: Structs, options: Structs) -> Structs:
    """A machine's matrix has a class for "nothing", one for all families that no rule names, and one for each other."""
    count, changes = len(instance.operations), instance.changeovers
    matrices, base = [np.zeros((1, 2), np.int64)], 1
    if changes:
        nodes.family = np.concatenate((changes.operation_family, changes.first_family, [NONE] * len(instance.machines)))
        option_family = changes.operation_family[instance.option_operation]
        by_machine = np.argsort(instance.option_machine, kind="stable")
        edges = np.searchsorted(instance.option_machine[by_machine], np.arange(len(instance.machines) + 1))
        for machine, first in enumerate(changes.first_family.tolist()):
            own = by_machine[edges[machine] : edges[machine + 1]]
            classes, matrix = _matrix(changes, machine, {first, *option_family[own].tolist()})
            size, kind = len(matrix), np.array([classes.get(family, 1) for family in option_family[own].tolist()], int)
            options.row[own], options.column[own] = base + size * kind, kind
            options.same[own] = (base + size * kind + kind) * (kind > 1)
            nodes.row[count + machine] = base + size * (0 if first == NONE else classes.get(first, 1))
            matrices.append(matrix.reshape(-1, 2))
            base += size * size
    entries = new_structs(base, whole="time cost")
    entries.time, entries.cost = np.concatenate(matrices).T
    return entries


def _matrix(changes: Changeovers, machine: int, families: set[int]) -> tuple[dict[int, int], Integers]:
    layers = [changes.rules[number] for number in changes.machine_rules[machine]]
    named = families & {family for rules in layers for pair in rules for family in pair}
    classes = {family: kind for kind, family in enumerate(sorted(named), start=2)}
    matrix, diagonal = np.zeros((len(named) + 2, len(named) + 2, 2), np.int64), np.zeros((len(named), 2), np.int64)
    places: dict[int, int | slice] = {**classes, ANY: slice(1, None)}
    for rules in reversed(layers):  # the most specific is painted last
        for (before, after), needs in sorted(rules.items(), key=lambda rule: (rule[0][0] != ANY, rule[0][1] != ANY)):
            if before in places and after in places:
                matrix[places[before], places[after]] = needs
                if before == after != ANY:
                    diagonal[classes[before] - 2] = needs
    matrix[list(classes.values()), list(classes.values())] = diagonal
    return classes, matrix
