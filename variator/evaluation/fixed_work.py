"""What a replan's fixed work and its old plan mean for the operations that remain.

This is the search's one home for the rule that a new changeover begins after now. Every queue begins now at the
earliest (`begin_queues`), and only the changeover that the old plan had next may have run before (`setup_left`).
"""

import numpy as np

from fjsp.model.progress import NEW
from fjsp.model.replan.residual import ResidualInstance
from variator.evaluation.layout import Anchor, Node, Totals
from variator.search.kernel import inner, only_if
from variator.search.structs import Structs, new_structs


def fixed_totals(residual: ResidualInstance) -> Structs[Totals]:
    """The totals of the fixed work alone, as one record. They are 0 if nothing is fixed."""
    spent = residual.spent
    totals = new_structs(Totals, 1)
    totals.cost = spent["cost"]
    totals.work = spent["work"]
    totals.tardiness = spent["tardiness"]
    totals.fixed_tardiness = spent["tardiness"]
    totals.moved = spent["moved"]
    totals.fixed_makespan = max(0, residual.completion.max())
    return totals


def anchors_of(residual: ResidualInstance) -> Structs[Anchor]:
    """The frozen and pinned operations that remain."""
    shop = residual.shop
    anchors = new_structs(Anchor, len(residual.anchors))
    anchors.operation = residual.anchors
    for anchor, operation in zip(anchors, residual.anchors.tolist(), strict=True):
        (option,) = shop.options_of(operation)
        open_start = shop.calendar_of(shop.option_machine[option]).worked(residual.release[operation])
        anchor.open_end = int(open_start + shop.option_time[option])
    return anchors


def begin_queues(residual: ResidualInstance, heads: Structs[Node]) -> None:
    """Let each machine's queue begin when its fixed work ends, or now if that is later."""
    whole = residual.whole
    heads.done = np.maximum(residual.free, residual.now)
    heads.prepared_family = residual.prepared
    for machine, head in enumerate(heads):
        calendar = whole.calendar_of(machine)
        head.open_end = int(calendar.worked(head.done))
        head.head_start = head.open_end - int(calendar.worked(residual.free[machine]))
    if whole.changeovers:
        # A fixed operation of time 0 at that very moment still takes part in the order by name.
        last = residual.last
        ends_with_instant = (last >= 0) & (residual.fixed.start[last] == heads.done)
        heads.name_rank = np.where(ends_with_instant, whole.name_rank[last], 0)


@inner
def setup_left(before: Node, family: int, setup: int) -> int:
    """How much of a changeover to a family is still to do: all, unless the machine's head was prepared for it."""
    return setup - only_if(before.prepared_family == family, min(setup, before.head_start))


def note_old_plan(residual: ResidualInstance, operations: Structs[Node]) -> None:
    """Give each operation its old machine, and the node that stood before it there."""
    assert residual.whole.progress
    old = residual.whole.progress.take(residual.operations)
    queues = np.lexsort((operations.name_rank, old.old_end, old.old_start, old.old_machine))
    machine = old.old_machine[queues]
    follows_another = np.diff(machine, prepend=NEW) == 0
    head = len(operations) + machine
    before = np.where(follows_another, np.roll(queues, 1), head)
    operations.old_machine = old.old_machine
    operations.old_before[queues] = np.where(machine >= 0, before, NEW)
