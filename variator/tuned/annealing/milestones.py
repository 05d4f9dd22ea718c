"""Milestones: a due date for each operation on the way to its order's, as by Baker and Kanet (1983).

Tardiness alone lets an urgent order idle whenever it would still just be in time, or would miss the same weekend
anyway. The next overrun then finds it with nothing in hand. So a replan's trials also pay a little for each operation
that ends after its milestone.
"""

import numpy as np

from fjsp.model.allowance import PER_MILLE, Allowance
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.machine_clock import clock_of
from fjsp.timing.padding import padded_form
from variator.evaluation.compiled_shop import CompiledShop
from variator.tuned.annealing.scales import typical_time

DISCOUNT = 8  # a tick past a milestone counts so many times less than one past the order's due date
_QUEUEING = 10  # before each step, in typical times for an allowance of 100%; a floor that keeps its times needs none


class Milestones:
    """The milestones of a replan that has an allowance. They hold for the padded form."""

    def __init__(self, shop: CompiledShop, allowance: Allowance) -> None:
        residual = shop.instance
        queueing = _QUEUEING * allowance.usual / PER_MILLE * typical_time(residual)
        self._shop = shop
        self._due = operation_due_dates(residual, int(queueing))
        self.guided_shop = shop.with_operation_due_dates(self._due, DISCOUNT)

    def tardiness(self, schedule: Schedule) -> float:
        """By how much a schedule of the whole shop misses them, weighted and discounted, in the padded shop's ticks."""
        residual = self._shop.instance
        done = padded_form(schedule).end[self._shop.operations] + residual.wait
        weight = residual.orders.weight[residual.operation_job]
        return float(np.maximum(0, done - self._due) @ weight.astype(float)) / DISCOUNT


def operation_due_dates(shop: Instance, queueing: int) -> Integers:
    """When each operation and its wait should be over, if each of its successors then queues for so much open time.

    It is NEVER for an operation that ends a job, which has the job's own due date, and for one that nothing due needs.
    """
    clocks = [clock_of(shop.calendar_of(machine)) for machine in range(len(shop.machines))]
    is_last = np.zeros(len(shop.operations), bool)
    is_last[np.concatenate(shop.last_operations_of)] = True
    latest_done = np.where(is_last, shop.orders.due[shop.operation_job], NEVER).tolist()

    for operation in np.argsort(-shop.depth, kind="stable").tolist():
        if latest_done[operation] == NEVER:
            continue
        latest_end = max(0, latest_done[operation] - int(shop.wait[operation]))
        latest_arrival = 0
        for option in shop.options_of(operation):
            clock = clocks[shop.option_machine[option]]
            open_arrival = clock.worked(latest_end) - int(shop.option_time[option]) - queueing
            if open_arrival >= 0:
                latest_arrival = max(latest_arrival, clock.resumes(open_arrival))
        for predecessor in shop.predecessors[operation]:
            latest_done[predecessor] = min(latest_done[predecessor], latest_arrival)
    return np.where(is_last, NEVER, latest_done)
