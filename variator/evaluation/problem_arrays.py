"""A shop with all its features, as kernels see it. In a replan it is the residual instance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjsp.model.calendar import Calendar
from fjsp.model.changeovers import NONE
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from variator.evaluation.changeover_table import changeover_table
from variator.evaluation.clocks import ALWAYS_OPEN, Clocks, clocks_of
from variator.evaluation.fixed_work import anchors_of, begin_queues, note_old_plan
from variator.evaluation.layout import Anchor, ChangeoverEntry, Node, OptionEntry
from variator.search.kernel import inner, signed
from variator.search.shop import Flags, Indices, wanted_flags
from variator.search.structs import Index, Structs, new_structs


class ProblemArrays(NamedTuple):
    """What stays the same for every schedule of a run. The facts of each operation are in its node."""

    operations: int  # how many; a node with this number or a higher one is a head or a tail
    machines: int  # how many
    options: Structs[OptionEntry]  # operation by operation
    changeovers: Structs[ChangeoverEntry]  # a matrix for each machine
    more_arcs: Indices  # node by node: its further predecessors, and then its further successors
    last_operations: Indices  # those that end a job
    clocks: Clocks  # the machines' calendars
    wanted: Flags  # by objective: whether the run was asked for it
    is_replan: bool  # whether there is an old plan
    anchors: Structs[Anchor]  # in a replan, the operations that must keep their start
    is_padded: bool  # whether the times have an allowance
    grain: int  # how many of these ticks make one of the shop's own


def problem_arrays_of(residual: ResidualInstance, objectives: Sequence[str]) -> tuple[ProblemArrays, Structs[Node]]:
    """The problem's arrays, and its nodes with every queue empty, which each solution state copies."""
    instance = residual.shop
    count = len(instance.operations)
    machines = len(instance.machines)
    nodes = _nodes_with_empty_queues(count, machines)
    operations = nodes[:count]
    heads = nodes[count : count + machines]
    _describe_operations(residual, operations)
    _describe_job_ends(instance, nodes)
    more_arcs = _link_precedences(instance, nodes)
    if instance.changeovers:
        operations.family = instance.changeovers.operation_family
        heads.family = instance.changeovers.first_family
        nodes[count + machines :].family = NONE
    is_replan = residual.whole.progress is not None
    if is_replan:
        begin_queues(residual, heads)
        note_old_plan(residual, operations)
    calendars, machine_calendar = numbered_calendars(instance)
    options = _options_of(instance, machine_calendar)
    problem = ProblemArrays(
        operations=count,
        machines=machines,
        options=options,
        changeovers=changeover_table(instance, heads, options),
        more_arcs=more_arcs,
        last_operations=np.flatnonzero(nodes.is_last).astype(np.uint32),
        clocks=clocks_of(calendars),
        wanted=wanted_flags(objectives),
        is_replan=is_replan,
        anchors=anchors_of(residual),
        is_padded=False,
        grain=1,
    )
    return problem, nodes


def _nodes_with_empty_queues(operations: int, machines: int) -> Structs[Node]:
    """Nodes with neutral values, in which each machine's head is linked to its tail."""
    nodes = new_structs(Node, operations + 2 * machines)
    nodes.due = NEVER
    nodes.prepared_family = NONE
    nodes.old_machine = NEW
    nodes.old_before = NEW

    machine = np.arange(machines)
    heads = nodes[operations : operations + machines]
    heads.machine = machine
    heads.position = -1
    heads.after = operations + machines + machine

    tails = nodes[operations + machines :]
    tails.machine = machine
    tails.position = operations
    tails.before = operations + machine
    tails.job_deadline = NEVER
    tails.latest_open_end = NEVER
    tails.latest_start = NEVER
    return nodes


def _describe_operations(residual: ResidualInstance, operations: Structs[Node]) -> None:
    instance = residual.shop
    operations.release = residual.release
    operations.wait = instance.wait
    operations.is_unbroken = instance.unbroken
    operations.first_option = instance.first_option[:-1]
    operations.option_count = np.diff(instance.first_option)
    if instance.changeovers:  # without them, the order of operations of time 0 makes no difference
        operations.name_rank = residual.whole.name_rank[residual.operations]


def _describe_job_ends(instance: Instance, nodes: Structs[Node]) -> None:
    for job, last_operations in enumerate(instance.last_operations_of):
        nodes.is_last[last_operations] = True
        nodes.next_last[last_operations] = np.roll(last_operations, 1)
        nodes.due[last_operations] = instance.orders.due[job]
        nodes.weight[last_operations] = instance.orders.weight[job]


def _link_precedences(instance: Instance, nodes: Structs[Node]) -> Indices:
    """Put each operation's first predecessor and successor in its node, and give the array of all further ones.

    Nearly every operation has at most one of each, so a sweep seldom has to look beyond the node.
    """
    earlier, later = instance.arcs.T
    nodes.predecessor, predecessor_owners, predecessors = _split_off_first(len(nodes), later, earlier)
    nodes.successor, successor_owners, successors = _split_off_first(len(nodes), earlier, later)
    # Node n has two sections of the array: number 2n for its predecessors, and 2n + 1 for its successors.
    section = np.concatenate((2 * predecessor_owners, 2 * successor_owners + 1))
    section_begins = np.searchsorted(np.sort(section), np.arange(2 * len(nodes) + 1))
    nodes.more_predecessors = section_begins[:-1:2]
    nodes.more_successors = section_begins[1::2]
    nodes.more_end = section_begins[2::2]
    neighbours = np.concatenate((predecessors, successors))
    return neighbours[np.argsort(section, kind="stable")].astype(np.uint32)


def _split_off_first(node_count: int, owners: Integers, neighbours: Integers) -> tuple[Integers, Integers, Integers]:
    """From pairs of an owner and a neighbour: each node's first neighbour, and the remaining owners and neighbours."""
    null_node = node_count - 1
    distinct_owners, first_pairs = np.unique(owners, return_index=True)
    first_neighbour = np.full(node_count, null_node)
    first_neighbour[distinct_owners] = neighbours[first_pairs]
    return first_neighbour, np.delete(owners, first_pairs), np.delete(neighbours, first_pairs)


def numbered_calendars(instance: Instance) -> tuple[list[Calendar], Integers]:
    """The distinct calendars, with ALWAYS_OPEN first, and each machine's number among them."""
    of_machines = [instance.calendar_of(machine) for machine in range(len(instance.machines))]
    with_closed_time = [calendar for calendar in dict.fromkeys(of_machines) if not calendar.is_always_open]
    calendars = [Calendar(), *with_closed_time]
    numbers = {calendar: number for number, calendar in enumerate(calendars)}
    return calendars, np.array([numbers.get(calendar, ALWAYS_OPEN) for calendar in of_machines])


def _options_of(instance: Instance, machine_calendar: Integers) -> Structs[OptionEntry]:
    options = new_structs(OptionEntry, len(instance.option_time))
    options.time = instance.option_time
    options.work = instance.option_time
    options.cost = instance.option_cost
    options.machine = instance.option_machine
    options.calendar = machine_calendar[instance.option_machine]
    return options


@inner
def successor_count(node: Node, operations: int) -> int:
    """How many successors a node has, in a problem of so many operations."""
    if node.successor >= operations:
        return 0
    return 1 + signed(node.more_end) - signed(node.more_successors)


@inner
def successor_at(node: Node, more_arcs: Indices, number: int) -> Index:
    """One of a node's successors, which are numbered from 0."""
    if number == 0:
        return node.successor
    return more_arcs[node.more_successors + number - 1]
