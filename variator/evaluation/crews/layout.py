"""The records and the arrays of a shop with crews. Times and costs are in ticks, on the shop's clock."""

from typing import NamedTuple

from fjsp.model.scale import Integers
from variator.evaluation.clocks import Clocks
from variator.evaluation.layout import ChangeoverEntry, OptionEntry
from variator.search.shop import Flags, Indices
from variator.search.structs import Struct, Structs

NO_TASK = -1
NO_USE = -1
MOST_EDITS = 16  # in one move


class CrewTask(Struct):
    """An operation, or after all of those a machine's *head*, which stands for the work that the machine has done."""

    # Its place in the solution.
    position: int  # in the list; -1 for a head
    option: int
    machine: int  # this and the next six are the option's
    time: int
    setup: int  # the part of the time that has the setup needs
    need_count: int  # how many of its crew stay to the end
    crew_size: int
    calendar: int  # the machine's
    changeover_row: int
    cost: int  # of the option and the pools

    # Its facts.
    release: int
    wait: int
    family: int
    name_rank: int  # its place by name, which orders operations of time 0 at one moment
    first_predecessor: int  # in `CrewProblem.arcs`
    first_successor: int  # where its predecessors end there, and its successors begin
    end_of_arcs: int
    first_option: int
    option_count: int
    due: int  # its job's
    weight: int  # of its job's tardiness
    next_last: int  # the last operations of one job form a ring through this
    is_last: bool  # it has no successor in its own job
    is_unbroken: bool

    # In a replan.
    is_anchored: bool  # it is frozen or pinned
    deadline: int  # the latest start of an anchored one, and otherwise NEVER
    prepared_family: int  # for a head: the family to which its machine may have begun to change over
    head_start: int  # for a head: the open time that such a changeover has had before now
    old_machine: int  # or NEW
    old_before: int  # the task before it in the old plan's queue, or NEW

    # What is known of it in the accepted schedule. `after` may be out of date, which `before` then shows.
    after: int  # the task behind it on its machine
    latest_end: int  # at which no job gets later, by an estimate
    latest_start: int
    delay_cost: float  # energy for each tick beyond that
    advance_gain: float  # energy saved for each tick sooner


class Timing(Struct):
    """When a task runs, and all else that follows from the list."""

    start: int
    end: int
    done: int  # its end plus its wait
    before: int  # the task before it on its machine; at a supplier, always the head
    blocker: int  # the task that it waited for last, or NO_TASK
    changeover_cost: int
    excess: int  # for a job's last: by how much it is done beyond the cap on the makespan, in open time
    is_reordered: int  # 1 if it follows another task than in the old plan, or else 0


class Use(Struct):
    """A task's hold on a resource. Task t has the uses from t times the width on, and then each resource has a head.

    The uses of one resource form a list that is linked backwards in time. One that takes no time is in no list.
    """

    start: int
    end: int
    before: int  # the use before it in the list
    displaced: int  # the use that it was put in front of when it was placed, or NO_USE
    after: int  # the use behind it in the accepted schedule; it may be out of date
    task: int  # NO_TASK for a head
    resource: int
    pool: int
    calendar: int  # the pool's
    old_pool: int  # in a replan's old plan, or NOBODY


class NeedsEntry(Struct):
    """What an option needs of the pools."""

    setup: int
    need_count: int
    crew_size: int  # with the setup needs
    time_price_row: int  # in `CrewProblem.prices`, for its listed time
    setup_price_row: int
    earlier_on_machine: int  # the operation's last option before it with its machine and crew size, or -1
    is_workable: bool  # some crew can do it


class Pool(Struct):
    """Resources that are interchangeable."""

    first_member: int  # in `CrewProblem.members`
    member_count: int
    calendar: int
    price_column: int  # in `CrewProblem.prices`, for its rate


class TaskEdit(Struct):
    """What a move changed of one task, so that it can be taken back."""

    task: int
    old_position: int
    old_option: int  # its old pools are in the same row of `CrewState.old_pools`


class CrewTotals(Struct):
    """The sums over a schedule, fixed work included, and where the work on it stands."""

    cost: int
    work: int
    tardiness: int
    excess: int
    moved: int
    reordered: int  # tasks behind another than in the old plan, and uses of another pool
    fixed_makespan: int
    cursor: int  # the tasks before this position are placed: on their machines, and in their resources' lists
    edit_count: int  # of the move in hand
    first_edited: int  # the first position that it touched
    last_edited: int
    effort: int  # work done, in units of about equal computing time


class CrewProblem(NamedTuple):
    """What stays the same for every schedule of a run."""

    operations: int  # how many
    width: int  # of the largest crew
    grain: int  # how many of these ticks make one of the shop's own
    week: int  # its length; 0 if there are no shifts
    repeats_from: int  # from this moment on, every week is alike in all calendars
    has_calendars: bool
    is_padded: bool  # whether the times have an allowance
    wanted: Flags  # by objective
    options: Structs[OptionEntry]
    needs: Structs[NeedsEntry]  # by option
    option_skills: Integers  # [option, place in the crew]
    usual_pools: Integers  # [option, place in the crew]: a cheap choice that works
    pools: Structs[Pool]
    members: Integers  # pool by pool
    place_in_pool: Integers  # by resource
    pool_serves: Flags  # [skill, pool]
    first_skill_pool: Integers  # by skill, in `skill_pools`; and then their number
    skill_pools: Integers
    prices: Integers  # [time, rate]: what one use costs
    has_queue: Flags  # by machine
    changeovers: Structs[ChangeoverEntry]
    arcs: Integers  # task by task: its predecessors, and then its successors
    last_operations: Indices  # those that end a job
    clocks: Clocks


class CrewState(NamedTuple):
    """One solution, as a kernel works on it."""

    tasks: Structs[CrewTask]
    timings: Structs[Timing]  # by task
    uses: Structs[Use]
    order: Integers  # the list. In an accepted schedule it is sorted by start
    last_task: Integers  # by machine, among the placed tasks
    last_use: Integers  # by resource, likewise
    load: Integers  # by machine; 0 for a supplier
    totals: Structs[CrewTotals]  # one record
    # For taking a move back.
    edits: Structs[TaskEdit]
    old_pools: Integers  # [edit, place in the crew]
    saved_timings: Structs[Timing]
    saved_uses: Structs[Use]
    saved_totals: Structs[CrewTotals]


class CrewSchedule(NamedTuple):
    """How a schedule goes into a kernel, as options, crews and an order, and comes out, with starts and values too."""

    option: Indices  # by operation
    crew: Integers  # [operation, place]: its resources
    pool: Integers  # theirs, only going in
    order: Integers  # it respects the precedences, and each machine and each resource keeps to it
    start: Integers
    values: Integers  # by objective
