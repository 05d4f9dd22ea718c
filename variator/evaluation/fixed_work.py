"""What a replan's fixed work and its old plan mean for the plant. A part of plant.py."""

import numpy as np

from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from variator.search.structs import Structs, new_structs


def spent_by(residual: ResidualInstance) -> tuple[Structs, Integers]:
    """The totals and the loads with which a board begins."""
    spent = new_structs(1, whole="cost work tardiness moved makespan reordered excess relinks logged critical effort")
    for name, amount in (residual.spent | {"makespan": max(0, residual.completion.max())}).items():
        spent[name] = amount
    return spent, residual.by_machine(residual.fixed.time)


def continue_fixed_work(residual: ResidualInstance, heads: Structs) -> None:
    """A queue begins now, or later. The changeover that the old plan had next has a head start of the idle time."""
    whole, fixed, last = residual.whole, residual.fixed, residual.last
    heads.done, heads.prepared = np.maximum(residual.free, residual.now), residual.prepared
    for machine, head in enumerate(heads):
        head.open_end, free = whole.calendar_of(machine).worked([head.done, residual.free[machine]])
        head.head_start = head.open_end - free
    if whole.changeovers:
        heads.rank = np.where((last >= 0) & (fixed.start[last] == heads.done), whole.name_rank[last], 0)


def note_old_plan(residual: ResidualInstance, operations: Structs) -> None:
    """Each operation's old machine, and the node that stood before it there."""
    assert residual.whole.progress
    old = residual.whole.progress.take(residual.operations)
    queue = np.lexsort((operations.rank, old.old_end, old.old_start, old.old_machine))
    machine = old.old_machine[queue]
    before = np.where(np.diff(machine, prepend=NEW) == 0, np.roll(queue, 1), len(queue) + machine)
    operations.old_machine = old.old_machine
    operations.old_before[queue] = np.where(machine >= 0, before, NEW)
