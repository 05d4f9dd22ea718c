"""Making the arrays of a shop with crews. Those of its machines are the ones that every real shop has."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from fjsp.model.calendar import ALWAYS_OPEN, Calendar
from fjsp.model.crews import possible_crews
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.resources import NOBODY, Demand, Resources
from fjsp.model.scale import Integers
from variator.evaluation.clocks import clocks_of
from variator.evaluation.crews.layout import (
    MOST_EDITS,
    NO_TASK,
    NO_USE,
    CrewProblem,
    CrewState,
    CrewTask,
    CrewTotals,
    NeedsEntry,
    Pool,
    TaskEdit,
    Timing,
    Use,
)
from variator.evaluation.layout import Node
from variator.evaluation.problem_arrays import numbered_calendars, problem_arrays_of
from variator.search.structs import Structs, new_structs

# The fields that a task has as a node has them.
_FROM_NODES = (
    "machine",
    "changeover_row",
    "release",
    "wait",
    "family",
    "name_rank",
    "first_option",
    "option_count",
    "due",
    "weight",
    "next_last",
    "is_last",
    "is_unbroken",
    "prepared_family",
    "head_start",
    "old_machine",
    "old_before",
)


def crew_arrays_of(
    timed: ResidualInstance, listed: ResidualInstance, objectives: Sequence[str]
) -> tuple[CrewProblem, CrewState]:
    """A problem's arrays, and a state that holds only the fixed work.

    `timed` gives the times, and may be the padded shop. `listed` gives the costs and the workloads.
    """
    shop = timed.shop
    resources = resources_or_none_needed(shop)
    grain = shop.time_scale.ticks_per_unit // listed.shop.time_scale.ticks_per_unit
    machine_problem, nodes = problem_arrays_of(timed, objectives)
    machine_problem.options.work = listed.shop.option_time * grain

    machine_calendars, _ = numbered_calendars(shop)
    calendars = list(dict.fromkeys([*machine_calendars, *resources.calendars]))
    pools, members = _pools_of(resources, calendars)
    examples = members[pools.first_member]  # a member of each pool
    needs, usual_pools = _needs_of(shop, resources)
    pool_serves = np.ascontiguousarray(resources.serves[:-1, examples])
    _, skill_pools = np.nonzero(pool_serves)
    tasks, arcs = _tasks_of(timed, nodes)
    problem = CrewProblem(
        operations=len(shop.operations),
        width=resources.width,
        grain=grain,
        week=max(calendar.week for calendar in calendars),
        repeats_from=max((end for calendar in calendars for _, end in calendar.closures), default=0),
        has_calendars=len(calendars) > 1,
        is_padded=timed is not listed,
        wanted=machine_problem.wanted,
        options=machine_problem.options,
        needs=needs,
        option_skills=resources.option_skills,
        usual_pools=usual_pools,
        pools=pools,
        members=members,
        place_in_pool=np.argsort(members) - pools.first_member[resources.pool_of],
        pool_serves=pool_serves,
        first_skill_pool=np.append(0, np.cumsum(pool_serves.sum(axis=1))),
        skill_pools=np.ascontiguousarray(skill_pools),
        prices=_price_table(listed.shop, needs, pools, examples),
        has_queue=shop.has_queue,
        changeovers=machine_problem.changeovers,
        arcs=arcs,
        last_operations=machine_problem.last_operations,
        clocks=clocks_of(calendars),
    )
    return problem, _empty_state(problem, tasks, nodes, timed, listed)


def resources_or_none_needed(shop: Instance) -> Resources:
    """A shop's resources. One that has only suppliers gets a single resource that no option needs."""
    if shop.resources:
        return shop.resources
    zeros = np.zeros_like(shop.option_time)
    return Resources(("",), (ALWAYS_OPEN,), (0,), (), (Demand(),), option_demand=zeros, option_setup=zeros)


def _pools_of(resources: Resources, calendars: list[Calendar]) -> tuple[Structs[Pool], Integers]:
    """The pools, and their members."""
    members = np.argsort(resources.pool_of, kind="stable")
    sizes = np.bincount(resources.pool_of)
    pools = new_structs(Pool, len(sizes))
    pools.member_count = sizes
    pools.first_member = np.cumsum(sizes) - sizes
    pools.calendar = [calendars.index(resources.calendars[member]) for member in members[pools.first_member]]
    return pools, members


def _needs_of(shop: Instance, resources: Resources) -> tuple[Structs[NeedsEntry], Integers]:
    """What each option needs, and pools with which it can be done."""
    needs = new_structs(NeedsEntry, len(shop.option_time))
    needs.setup = resources.option_setup
    needs.need_count = resources.option_need_count
    needs.crew_size = (resources.option_skills != NOBODY).sum(axis=1)

    rates = [float(rate) for rate in resources.rates]
    crews = [next(possible_crews(shop, option, rates.__getitem__), None) for option in range(len(needs))]
    needs.is_workable = [crew is not None for crew in crews]
    usual_pools = np.append(resources.pool_of, NOBODY)[resources.as_rows([crew or () for crew in crews])]

    latest: dict[tuple[int, int, int], int] = {}
    earlier = []
    keys = zip(shop.option_operation.tolist(), shop.option_machine.tolist(), needs.crew_size.tolist(), strict=True)
    for option, key in enumerate(keys):
        earlier.append(latest.get(key, -1))
        latest[key] = option
    needs.earlier_on_machine = earlier
    return needs, usual_pools


def _price_table(listed: Instance, needs: Structs[NeedsEntry], pools: Structs[Pool], examples: Integers) -> Integers:
    """The price of each distinct time at each distinct rate. The options and the pools get their places in it."""
    resources = resources_or_none_needed(listed)
    times, rows = np.unique(np.concatenate((listed.option_time, resources.option_setup)), return_inverse=True)
    needs.time_price_row, needs.setup_price_row = rows.reshape(2, -1)
    with_rate = {resources.rates[member]: member for member in examples.tolist()}
    pools.price_column = [list(with_rate).index(resources.rates[member]) for member in examples.tolist()]
    columns = np.array(list(with_rate.values()))
    return resources.prices(columns[None, :], times[:, None], listed.time_scale, listed.cost_scale)


def _tasks_of(residual: ResidualInstance, nodes: Structs[Node]) -> tuple[Structs[CrewTask], Integers]:
    """The operations and the machines' heads, with no option yet, and their arcs."""
    shop = residual.shop
    count = len(shop.operations)
    tasks = new_structs(CrewTask, count + len(shop.machines))
    for name in _FROM_NODES:
        setattr(tasks, name, getattr(nodes[: len(tasks)], name))
    tasks.position = -1
    tasks.option = -1
    tasks.deadline = NEVER
    tasks.is_anchored[residual.anchors] = True
    tasks.after = np.arange(len(tasks))

    neighbours = list(chain.from_iterable(zip(shop.predecessors, shop.successors, strict=True)))
    edges = np.cumsum([0, *map(len, neighbours)])
    operations = tasks[:count]
    operations.first_predecessor = edges[:-1:2]
    operations.first_successor = edges[1::2]
    operations.end_of_arcs = edges[2::2]
    return tasks, np.fromiter(chain.from_iterable(neighbours), np.int64)


def _old_pools(residual: ResidualInstance, width: int) -> Integers:
    """[operation, place]: the pools of a replan's old crews, and otherwise NOBODY."""
    progress = residual.whole.progress
    resources = residual.shop.resources
    if not (resources and progress and progress.old_crew):
        return np.full((len(residual.operations), width), NOBODY)
    return np.append(resources.pool_of, NOBODY)[resources.as_rows(progress.old_crew)[residual.operations]]


def _empty_state(
    problem: CrewProblem,
    tasks: Structs[CrewTask],
    nodes: Structs[Node],
    timed: ResidualInstance,
    listed: ResidualInstance,
) -> CrewState:
    count = problem.operations
    timings = new_structs(Timing, len(tasks))
    timings[count:].end = nodes[count : len(tasks)].done

    first_head = count * problem.width
    uses = new_structs(Use, first_head + len(problem.members))
    uses.after = NO_USE
    uses[:first_head].task = np.repeat(np.arange(count), problem.width)
    uses[:first_head].old_pool = _old_pools(listed, problem.width).ravel()
    heads = uses[first_head:]
    heads.task = NO_TASK
    heads.resource = np.arange(len(heads))
    heads.start = -1
    if timed.whole.resources:
        heads.end = timed.resource_free

    totals = new_structs(CrewTotals, 1)
    totals.cost = listed.spent["cost"]
    totals.work = listed.spent["work"] * problem.grain
    totals.moved = listed.spent["moved"]
    totals.tardiness = timed.spent["tardiness"]
    totals.fixed_makespan = max(0, timed.completion.max())
    return CrewState(
        tasks=tasks,
        timings=timings,
        uses=uses,
        order=np.zeros(count, np.int64),
        last_task=np.arange(count, len(tasks)),
        last_use=np.arange(first_head, len(uses)),
        load=listed.by_machine(listed.fixed.time) * problem.has_queue * problem.grain,
        totals=totals,
        edits=new_structs(TaskEdit, MOST_EDITS),
        old_pools=np.zeros((MOST_EDITS, problem.width), np.int64),
        saved_timings=new_structs(Timing, count),
        saved_uses=new_structs(Use, first_head),
        saved_totals=new_structs(CrewTotals, 1),
    )
