"""Placing one task behind those before it in the list, and taking it away again."""

from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from variator.evaluation.clocks import resumes_at, worked_by
from variator.evaluation.crews.layout import NO_TASK, NO_USE, CrewProblem, CrewState
from variator.evaluation.crews.together import run_from
from variator.search.kernel import inner


@inner
def ready_at(problem: CrewProblem, state: CrewState, operation: int) -> tuple[int, int]:
    """When an operation's release and predecessors let it start, and the one that it waits for, or NO_TASK."""
    task = state.tasks[operation]
    ready = task.release
    blocker = NO_TASK
    for index in range(task.first_predecessor, task.first_successor):
        predecessor = problem.arcs[index]
        if state.timings[predecessor].done >= ready:
            ready = state.timings[predecessor].done
            blocker = predecessor
    return ready, blocker


@inner
def time_task(problem: CrewProblem, state: CrewState, operation: int, keeps_crew: bool) -> bool:
    """Give an operation its earliest times and a member of each pool, but do not place it. False if there are none.

    With `keeps_crew` it keeps the resources that it has, and goes behind all their other work.
    """
    task = state.tasks[operation]
    timing = state.timings[operation]
    before = state.last_task[task.machine]
    moment, blocker = ready_at(problem, state, operation)
    machine_ready, changeover_cost = _changed_over(problem, state, before, operation)
    if machine_ready > moment:
        moment = machine_ready
        blocker = before if before < problem.operations else NO_TASK

    first_use = operation * problem.width
    while True:
        start, setup_end, end = run_from(problem, state, operation, moment)
        if start == NEVER:
            return False
        moment = start
        for place in range(task.crew_size):
            until = end if place < task.need_count else setup_end
            in_the_way = _take_member(problem, state, first_use, place, start, until, keeps_crew)
            if in_the_way != NO_USE:
                moment = state.uses[in_the_way].end
                blocker = state.uses[in_the_way].task
                break
        if moment == start:
            break

    timing.start = start
    timing.end = end
    timing.done = end + task.wait
    timing.before = before
    timing.blocker = blocker
    timing.changeover_cost = changeover_cost
    timing.is_reordered = 1 if task.old_before != NEW and task.old_before != before else 0
    return True


@inner
def _changed_over(problem: CrewProblem, state: CrewState, before: int, operation: int) -> tuple[int, int]:
    """When an operation's machine is free and set up for it behind another task, and what the changeover costs."""
    task = state.tasks[operation]
    previous = state.tasks[before]
    option = problem.options[task.option]
    entry = previous.changeover_row + option.changeover_column
    if previous.family == task.family:
        entry = 0 + option.changeover_within_family
    changeover = problem.changeovers[entry]
    time = changeover.time
    if previous.prepared_family == task.family:
        time = max(0, time - previous.head_start)

    free = state.timings[before].end
    if time > 0:
        free = resumes_at(problem.clocks, task.calendar, worked_by(problem.clocks, task.calendar, free) + time)
    elif task.time == 0 and previous.time == 0 and previous.name_rank > task.name_rank:
        free += 1  # two at one moment are taken to run in the order of their names
    return free, changeover.cost


@inner
def _take_member(
    problem: CrewProblem, state: CrewState, first_use: int, place: int, start: int, until: int, keeps_crew: bool
) -> int:
    """Give one place in a crew a member of its pool who is free for a time, and return NO_USE.

    That is the one whom it has, or else the one who has been free for the shortest time. If none is free, return the
    use in the way that ends first.
    """
    use = state.uses[first_use + place]
    use.start = start
    use.end = until
    if keeps_crew:
        use.before = state.last_use[use.resource]
        use.displaced = NO_USE
        is_free = until == start or state.uses[use.before].end <= start
        return NO_USE if is_free else use.before

    pool = problem.pools[use.pool]
    held = use.resource
    latest_free = -1
    in_the_way = NO_USE
    turn = min(problem.place_in_pool[held], pool.member_count - 1)  # so that the one whom it has is asked first
    for _ in range(pool.member_count):
        member = problem.members[pool.first_member + turn]
        turn = turn + 1 if turn + 1 < pool.member_count else 0
        if _is_in_crew(state, first_use, place, member):
            continue
        before = state.last_use[member]
        displaced = NO_USE
        while state.uses[before].start >= until:
            displaced = before
            before = state.uses[before].before
        free = state.uses[before].end if until > start else 0
        if free > start:
            if in_the_way == NO_USE or free < state.uses[in_the_way].end:
                in_the_way = before
        elif free > latest_free or member == held:
            latest_free = free
            use.resource = member
            use.before = before
            use.displaced = displaced
            if member == held:
                break
    if latest_free >= 0:
        return NO_USE
    use.resource = state.uses[in_the_way].resource  # the likeliest to be free at the next try
    return in_the_way


@inner
def _is_in_crew(state: CrewState, first_use: int, count: int, resource: int) -> bool:
    """Whether a resource is among the first `count` of a crew."""
    is_there = False
    for use in range(first_use, first_use + count):
        is_there |= state.uses[use].resource == resource
    return is_there


@inner
def place(problem: CrewProblem, state: CrewState, operation: int) -> None:
    """Put the operation at the cursor, which has just been timed, on its machine and into its resources' lists."""
    task = state.tasks[operation]
    if problem.has_queue[task.machine]:
        state.last_task[task.machine] = operation
    first_use = operation * problem.width
    for index in range(first_use, first_use + task.crew_size):
        use = state.uses[index]
        if use.end > use.start:
            if use.displaced == NO_USE:
                state.last_use[use.resource] = index
            else:
                state.uses[use.displaced].before = index
    state.totals[0].cursor += 1


@inner
def rewind(problem: CrewProblem, state: CrewState, position: int) -> None:
    """Take away the placed tasks from a position on, the last first. They keep their times."""
    totals = state.totals[0]
    while totals.cursor > position:
        totals.cursor -= 1
        operation = state.order[totals.cursor]
        task = state.tasks[operation]
        state.last_task[task.machine] = state.timings[operation].before
        first_use = operation * problem.width
        for index in range(first_use, first_use + task.crew_size):
            use = state.uses[index]
            if use.end > use.start:
                if use.displaced == NO_USE:
                    state.last_use[use.resource] = use.before
                else:
                    state.uses[use.displaced].before = use.before


@inner
def advance(problem: CrewProblem, state: CrewState, position: int) -> None:
    """Place the tasks up to a position with the times that they have in the accepted schedule, and link them forwards.

    That list is sorted by start, so each goes behind all other work of its resources.
    """
    totals = state.totals[0]
    while totals.cursor < position:
        operation = state.order[totals.cursor]
        state.tasks[state.timings[operation].before].after = operation
        first_use = operation * problem.width
        for index in range(first_use, first_use + state.tasks[operation].crew_size):
            use = state.uses[index]
            if use.end > use.start:
                use.before = state.last_use[use.resource]
                use.displaced = NO_USE
                state.uses[use.before].after = index
        place(problem, state, operation)


@inner
def machine_successor(state: CrewState, operation: int) -> int:
    """The operation behind another on its machine in the accepted schedule, or NO_TASK."""
    after = state.tasks[operation].after
    return after if after != operation and state.timings[after].before == operation else NO_TASK


@inner
def next_holder(state: CrewState, index: int) -> int:
    """The operation that takes a use's resource next in the accepted schedule, or NO_TASK if none is known."""
    use = state.uses[index]
    if use.after == NO_USE or use.end == use.start:
        return NO_TASK
    after = state.uses[use.after]
    return after.task if after.resource == use.resource and after.start >= use.end else NO_TASK
