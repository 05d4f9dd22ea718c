"""What a replan's fixed work and its old plan mean for the plant. A part of plant.py."""

import numpy as np

from fjsp.model.progress import NEW
from fjsp.model.replan.residual import Remainder
from fjsp.model.scale import Integers
from variator.search.structs import Records, new_records


def spent_by(remainder: Remainder) -> tuple[Records, Integers]:
    """The totals and the loads with which a board begins."""
    spent = new_records(1, whole="cost work tardiness moved makespan reordered excess relinks logged critical effort")
    for name, amount in (remainder.spent | {"makespan": max(0, remainder.completion.max())}).items():
        spent[name] = amount
    return spent, remainder.by_machine(remainder.fixed.time)


def continue_fixed_work(remainder: Remainder, heads: Records) -> None:
    """A queue begins now, or later. The changeover that the old plan had next has a head start of the idle time."""
    whole, fixed, last = remainder.whole, remainder.fixed, remainder.last
    heads.done, heads.prepared = np.maximum(remainder.free, remainder.now), remainder.prepared
    for machine, head in enumerate(heads):
        head.open_end, free = whole.calendar_of(machine).worked([head.done, remainder.free[machine]])
        head.head_start = head.open_end - free
    if whole.changeovers:
        heads.rank = np.where((last >= 0) & (fixed.start[last] == heads.done), whole.name_rank[last], 0)


def note_old_plan(remainder: Remainder, operations: Records) -> None:
    """Each operation's old machine, and the node that stood before it there."""
    assert remainder.whole.standing
    old = remainder.whole.standing.take(remainder.operations)
    queue = np.lexsort((operations.rank, old.old_end, old.old_start, old.old_machine))
    machine = old.old_machine[queue]
    before = np.where(np.diff(machine, prepend=NEW) == 0, np.roll(queue, 1), len(queue) + machine)
    operations.old_machine = old.old_machine
    operations.old_before[queue] = np.where(machine >= 0, before, NEW)
