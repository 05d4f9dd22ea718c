"""Each objective as an expression of the CP-SAT model, with what a replan's fixed work adds to it.

An expression is at least the objective's value, and can always be brought down to it.
"""

from collections.abc import Callable
from typing import Any

from ortools.sat.python.cp_model import LinearExpr

from fjsp.model.orders import NEVER
from fjsp.model.progress import NEW
from mohea.proving.constraints import ScheduleVariables


def _completions(variables: ScheduleVariables, job: int) -> list[Any]:
    """When each of a job's last operations is done, with its wait."""
    shop = variables.shop
    return [variables.end[operation] + int(shop.wait[operation]) for operation in shop.last_operations_of[job]]


def _makespan(variables: ScheduleVariables) -> Any:
    model = variables.model
    fixed_work_done = max(0, int(variables.residual.completion.max()))
    makespan = model.new_int_var(fixed_work_done, max(fixed_work_done, variables.horizon), "")
    for job in range(len(variables.shop.jobs)):
        for completion in _completions(variables, job):
            model.add(makespan >= completion)
    # The queues imply these, but they strengthen the solver's linear relaxation.
    for options in variables.machine_options:
        model.add(makespan >= variables.total(variables.shop.option_time, options))
    return makespan


def _cost(variables: ScheduleVariables) -> Any:
    operations = variables.total(variables.shop.option_cost)
    return operations + LinearExpr.sum(variables.further_costs) + variables.residual.spent["cost"]


def _total_workload(variables: ScheduleVariables) -> Any:
    return variables.total(variables.shop.option_time) + variables.residual.spent["work"]


def _max_workload(variables: ScheduleVariables) -> Any:
    residual = variables.residual
    fixed_loads = (residual.by_machine(residual.fixed.time) * variables.shop.has_queue).tolist()
    max_workload = variables.model.new_int_var(0, variables.horizon + max(fixed_loads), "")
    for fixed_load, options in zip(fixed_loads, variables.machine_options, strict=True):
        variables.model.add(max_workload >= fixed_load + variables.total(variables.shop.option_time, options))
    return max_workload


def _tardiness(variables: ScheduleVariables) -> Any:
    orders = variables.shop.orders
    terms = []
    for job, due in enumerate(orders.due.tolist()):
        if due >= NEVER:
            continue
        tardiness = variables.model.new_int_var(0, max(0, variables.horizon - due), "")
        for completion in _completions(variables, job):
            variables.model.add(tardiness >= completion - due)
        terms.append(int(orders.weight[job]) * tardiness)
    return LinearExpr.sum(terms) + variables.residual.spent["tardiness"]


def _moved(variables: ScheduleVariables) -> Any:
    residual = variables.residual
    shop = variables.shop
    assert residual.whole.progress
    old_machine = residual.whole.progress.old_machine[residual.operations][shop.option_operation]
    is_move = (old_machine != shop.option_machine) & (old_machine != NEW)
    return variables.total(is_move.astype(int)) + residual.spent["moved"]


# The prover refuses an objective that has no row here.
OBJECTIVE_EXPRESSIONS: dict[str, Callable[[ScheduleVariables], Any]] = {
    "makespan": _makespan,
    "cost": _cost,
    "total-workload": _total_workload,
    "max-workload": _max_workload,
    "tardiness": _tardiness,
    "moved": _moved,
}
