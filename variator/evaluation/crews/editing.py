"""Changing a solution's list, options and pools, and taking such changes back. retiming.py works out what follows."""

from fjsp.model.progress import NEW
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Integers
from variator.evaluation.crews.layout import CrewProblem, CrewState
from variator.evaluation.crews.placing import rewind
from variator.search.kernel import inner, signed


@inner
def begin_move(problem: CrewProblem, state: CrewState) -> None:
    totals = state.totals[0]
    totals.edit_count = 0
    totals.first_edited = problem.operations
    totals.last_edited = -1


@inner
def can_take(problem: CrewProblem, option: int, pools: Integers) -> bool:
    """Whether pools that have an option's skills are large enough for it, and serve no earlier row for its machine."""
    needs = problem.needs[option]
    is_allowed = needs.is_workable
    for place in range(needs.crew_size):
        taken = 1
        for other in range(place):
            taken += 1 if pools[other] == pools[place] else 0
        is_allowed &= taken <= problem.pools[pools[place]].member_count
    earlier = needs.earlier_on_machine
    while earlier >= 0:
        is_served = True
        for place in range(needs.crew_size):
            is_served &= problem.pool_serves[problem.option_skills[earlier, place], pools[place]]
        is_allowed &= not is_served
        earlier = problem.needs[earlier].earlier_on_machine
    return is_allowed


@inner
def cost_of(problem: CrewProblem, option: int, pools: Integers) -> int:
    """What an option costs with a crew from these pools."""
    needs = problem.needs[option]
    cost = problem.options[option].cost
    for place in range(needs.crew_size):
        row = needs.time_price_row if place < needs.need_count else needs.setup_price_row
        cost += problem.prices[row, problem.pools[pools[place]].price_column]
    return cost


@inner
def assign(problem: CrewProblem, state: CrewState, operation: int, option: int, pools: Integers) -> None:
    """Give an operation that is not placed an option and pools, and bring the sums up to date."""
    task = state.tasks[operation]
    if task.option >= 0:
        _count(problem, state, operation, -1)
    entry = problem.options[option]
    needs = problem.needs[option]
    task.option = option
    task.machine = entry.machine
    task.time = entry.time
    task.calendar = entry.calendar
    task.changeover_row = entry.changeover_row
    task.setup = needs.setup
    task.need_count = needs.need_count
    task.crew_size = needs.crew_size
    task.cost = cost_of(problem, option, pools)
    for place in range(needs.crew_size):
        use = state.uses[operation * problem.width + place]
        use.pool = pools[place]
        use.calendar = problem.pools[use.pool].calendar
    _count(problem, state, operation, 1)


@inner
def _count(problem: CrewProblem, state: CrewState, operation: int, sign: int) -> None:
    """Add to the sums what depends on an operation's option and pools alone, or take it away."""
    task = state.tasks[operation]
    totals = state.totals[0]
    work = problem.options[task.option].work
    totals.cost += sign * task.cost
    totals.work += sign * work
    if problem.has_queue[task.machine]:
        state.load[task.machine] += sign * work
    if task.old_machine != NEW and task.old_machine != task.machine:
        totals.moved += sign
    for index in range(operation * problem.width, operation * problem.width + task.crew_size):
        use = state.uses[index]
        if use.old_pool not in (NOBODY, use.pool):
            totals.reordered += sign


@inner
def reassign(problem: CrewProblem, state: CrewState, operation: int, option: int, pools: Integers) -> None:
    """As a part of the move in hand, give an operation another option or other pools."""
    _note_edit(problem, state, operation, state.tasks[operation].position)
    assign(problem, state, operation, option, pools)


@inner
def shift(problem: CrewProblem, state: CrewState, operation: int, target: int) -> None:
    """As a part of the move in hand, take an operation to a position, or as near to it as its precedences allow."""
    task = state.tasks[operation]
    for index in range(task.first_predecessor, task.first_successor):
        target = max(target, state.tasks[problem.arcs[index]].position + 1)
    for index in range(task.first_successor, task.end_of_arcs):
        target = min(target, state.tasks[problem.arcs[index]].position - 1)
    if target != task.position:
        _note_edit(problem, state, operation, target)
        move_in_list(state, operation, target)


@inner
def _note_edit(problem: CrewProblem, state: CrewState, operation: int, target: int) -> None:
    """Remember an operation as it is, and take away the placed tasks that it is about to affect."""
    task = state.tasks[operation]
    totals = state.totals[0]
    totals.first_edited = min(totals.first_edited, task.position, target)
    totals.last_edited = max(totals.last_edited, task.position, target)
    rewind(problem, state, totals.first_edited)
    edit = state.edits[totals.edit_count]
    edit.task = operation
    edit.old_position = task.position
    edit.old_option = task.option
    for place in range(task.crew_size):
        state.old_pools[totals.edit_count, place] = state.uses[operation * problem.width + place].pool
    totals.edit_count += 1


@inner
def move_in_list(state: CrewState, operation: int, target: int) -> None:
    position = state.tasks[operation].position
    step = 1 if target > position else -1
    while position != target:
        passed = state.order[position + step]
        state.order[position] = passed
        state.tasks[passed].position = position
        position += step
    state.order[target] = operation
    state.tasks[operation].position = target


@inner
def take_edits_back(problem: CrewProblem, state: CrewState) -> None:
    """Undo the edits of the move in hand, the last first. No task that they touched may be placed."""
    totals = state.totals[0]
    for index in range(totals.edit_count - 1, -1, -1):
        edit = state.edits[index]
        if state.tasks[edit.task].position == edit.old_position:
            assign(problem, state, edit.task, signed(edit.old_option), state.old_pools[index])
        else:
            move_in_list(state, edit.task, edit.old_position)
