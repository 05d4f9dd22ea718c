"""The records of the compiled model.

Times and costs are in ticks. A time is on the shop's clock, unless it is said to be in *open time*: the count of ticks
for which one machine has been open (see clocks.py).
"""

from variator.search.structs import Index, Struct


class Node(Struct):
    """An operation, or the head or the tail of a machine's queue.

    The nodes are the operations, then a head for each machine, then a tail for each. A head stands for the work that
    its machine has done. The last tail is also the *null node*, which stands for a missing predecessor or successor.
    The fields that a sweep needs come first, so that they share cache lines.
    """

    # Its timing.
    open_end: int  # when it ends, in open time
    done: int  # when it ends plus its wait: its successors may start then
    time: int  # its processing time on its present machine
    setup: int  # the time of the changeover before it
    wait: int  # after its end, for which it needs no machine
    release: int  # it cannot start sooner, whatever its predecessors do
    position: int  # in the topological order; a head is before all, and a tail after all
    before: Index  # the node before it in its machine's queue
    after: Index  # the node after it there
    predecessor: Index  # its first predecessor in its job or in another order, or the null node
    successor: Index  # its first successor, or the null node
    more_predecessors: Index  # where its further predecessors begin in `ProblemArrays.more_arcs`
    more_successors: Index  # where those end, and its further successors begin
    more_end: Index  # where those end
    calendar: Index  # its machine's, among the clocks
    is_last: bool  # it has no successor in its own job
    is_irregular: bool  # it is unbroken or takes no time, so a plain sum does not give its end
    is_relinked: bool  # a move has given it another place, and it has not been timed since
    is_unbroken: bool  # it must not pause

    # Its machine and its changeover.
    setup_cost: int  # of the changeover before it
    family: int  # for a head, what the machine is set up for; NONE if nothing
    option: Index  # the one that it takes
    machine: Index  # that option's
    changeover_row: Index  # that option's too, as `OptionEntry` explains them
    changeover_column: Index
    changeover_within_family: Index
    first_option: Index  # its options are numbered from here
    option_count: Index  # how many it has

    # Its slack, which the annealing estimates. The `job_` fields leave its machine's queue out.
    job_deadline: int  # the latest `done` at which no job gets later
    latest_open_end: int  # the latest `open_end` at which no job gets later
    latest_start: int  # the start that goes with that end
    job_delay_cost: float  # energy for each tick beyond `job_deadline`
    job_advance_gain: float  # energy saved for each tick sooner
    delay_cost: float  # energy for each tick beyond `latest_open_end`
    advance_gain: float  # energy saved for each tick sooner

    # For an operation that is last in its job.
    due: int  # its job's due date; NEVER for any other node
    weight: int  # of its job's tardiness
    excess: int  # by how much it ends beyond the cap on the makespan, in open time
    next_last: Index  # the last operations of one job form a ring through this

    name_rank: int  # its place by name, which orders operations of time 0 at one moment

    # In a replan.
    prepared_family: int  # for a head: the family to which its machine may have begun to change over, or NONE
    head_start: int  # for a head: the open time that such a changeover has had before now
    old_machine: int  # in the old plan; NEW if that lacked the operation
    old_before: int  # the node before it in the old plan's queue; NEW if there is no such queue
    is_reordered: int  # 1 if it now stands behind another node than that, or else 0


class OptionEntry(Struct):
    """One way to do an operation.

    The changeover from one operation to the next is the entry `row + column` of the changeover table, with the
    first one's row and the second one's column. If both are of one family, it is the entry `within_family`.
    """

    time: int  # the processing time, with the allowance if the search has one
    work: int  # the listed time
    cost: int  # without any changeover
    machine: Index  # that does it
    calendar: Index  # that machine's, among the clocks
    changeover_row: Index  # where the changeovers away from its family begin
    changeover_column: Index  # the place of its family within such a row
    changeover_within_family: Index  # the entry for following an operation of its own family


class Anchor(Struct):
    """A frozen or pinned operation. Its release keeps it from starting early."""

    open_end: int  # when it ends with its listed time, in open time, if it starts when it must
    operation: Index


class ChangeoverEntry(Struct):
    """What one machine needs between operations of two families."""

    time: int  # in open time
    cost: int  # in ticks


class Totals(Struct):
    """The sums over a schedule that are kept up to date as it changes, and the counters of the work on it."""

    cost: int  # of options and changeovers
    work: int  # the sum of all listed times
    tardiness: int  # weighted, in ticks of the tardiness scale
    moved: int  # operations on another machine than in the old plan
    fixed_makespan: int  # when a replan's fixed work is done
    fixed_tardiness: int  # of that work, with its listed times
    reordered: int  # operations behind another node than in the old plan
    excess: int  # the sum of the nodes' excess over the cap
    relink_count: int  # rows of `SolutionState.relinks` in use
    log_count: int  # rows of `SolutionState.log` in use
    critical_count: int  # elements of `SolutionState.critical` in use
    effort: int  # work done, in units of about equal computing time; unlike a clock, it repeats exactly
