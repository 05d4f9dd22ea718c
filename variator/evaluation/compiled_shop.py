"""A shop made ready for kernels, and the way between their schedules and the archive's.

The archive holds schedules of the whole shop. Kernels work on the residual instance: the operations that are not fixed.
Outside a replan the two are the same.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.reclocking import with_time_decimals
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from fjsp.timing.padding import grain_of, padded_shop
from variator.evaluation.fixed_work import fixed_totals
from variator.evaluation.problem_arrays import problem_arrays_of
from variator.evaluation.readout import ScheduleArrays, schedule_arrays
from variator.evaluation.solution_state import SolutionState, new_state
from variator.search.algorithm import SearchProblem
from variator.search.front import Front, Solution


class CompiledShop:
    """The arrays of a shop's residual instance, for one choice of objectives.

    For `padded-tardiness` they are the padded shop's, in its finer ticks. Solutions still have their listed times.
    `cuts_frozen` is that of `ResidualInstance`.
    """

    def __init__(self, whole: Instance, objectives: Sequence[str], *, cuts_frozen: bool = False) -> None:
        self._residual = ResidualInstance(whole, cuts_frozen=cuts_frozen)
        self.operations = self._residual.operations  # by their numbers in the whole shop
        self._describe_listed(self._residual, objectives)
        if "padded-tardiness" in objectives:
            self._describe_padded(whole, objectives)

    def _describe_listed(self, residual: ResidualInstance, objectives: Sequence[str]) -> None:
        self.instance = residual.shop
        self.problem, self._empty_nodes = problem_arrays_of(residual, objectives)
        self._listed_nodes = self._empty_nodes
        self._fixed_totals = fixed_totals(residual)
        self._fixed_load = residual.by_machine(residual.fixed.time)

    def _describe_padded(self, whole: Instance, objectives: Sequence[str]) -> None:
        """Let the padded shop give the times and the tardiness, and the listed one, on its clock, all else."""
        padded = ResidualInstance(padded_shop(whole))
        finer = with_time_decimals(whole, padded.whole.time_scale.decimals)
        self._describe_listed(ResidualInstance(finer), objectives)
        self.instance = padded.shop
        _, self._empty_nodes = problem_arrays_of(padded, objectives)
        self.problem.options.time = padded.shop.option_time
        self.problem = self.problem._replace(is_padded=True, grain=grain_of(whole))
        self._fixed_totals.tardiness = padded.spent["tardiness"]

    def with_heavier_job(self, job: int, factor: int) -> "CompiledShop":
        """A copy in which the tardiness of one job of the whole shop counts so many times."""
        own_operations = np.flatnonzero(self._residual.whole.operation_job[self.operations] == job)
        altered = copy(self)
        altered._empty_nodes = self._empty_nodes.copy()
        altered._empty_nodes.weight[own_operations] *= factor
        return altered

    def with_operation_due_dates(self, due: Integers, factor: int) -> "CompiledShop":
        """A copy in which operations can be tardy too, each at its job's weight, and jobs weigh `factor` times more.

        `due` is by operation of the residual instance, and must be NEVER for one that ends a job.
        """
        altered = copy(self)
        altered._empty_nodes = nodes = self._empty_nodes.copy()
        nodes.weight *= factor
        has_due = np.flatnonzero(due < NEVER)
        nodes.is_last[has_due] = True  # to the kernels, each is then the end of a job of its own
        nodes.next_last[has_due] = has_due
        nodes.due[has_due] = due[has_due]
        nodes.weight[has_due] = self.instance.orders.weight[self.instance.operation_job[has_due]]
        return altered

    def empty_state(self) -> SolutionState:
        """A new solution state that holds only the fixed work."""
        return new_state(self.problem, self._empty_nodes, self._listed_nodes, self._fixed_totals, self._fixed_load)

    def clear(self, state: SolutionState) -> None:
        """Empty a state's queues, which is quicker than making another."""
        _copy_bytes(self._empty_nodes, state.nodes)
        _copy_bytes(self._fixed_totals, state.totals)
        state.load[:] = self._fixed_load
        state.marked[:] = 0

    def predecessor_counts(self) -> Integers:
        """For each operation, how many others it must follow."""
        return np.bincount(self.instance.arcs[:, 1], minlength=self.problem.operations)

    def arrays_of(self, solution: Solution) -> ScheduleArrays:
        """A solution of the residual instance as a kernel takes it, in an order that respects its jobs and queues."""
        instance = self.instance
        takes_time = instance.option_time[solution.option] > 0
        order = np.lexsort((instance.name_rank, instance.depth, takes_time, solution.start))
        return schedule_arrays(solution.option, order)

    def residual_solution(self, solution: Solution) -> Solution:
        """A solution of the whole shop without its fixed work."""
        option, start = self._residual.cut(solution.option.astype(np.int64), solution.start)
        return Solution(option.astype(np.uint32), start, solution.distance)

    def whole_solution(self, solution: Solution) -> Solution:
        """A solution of the residual instance with the fixed work put back."""
        if not self.problem.is_replan:
            return solution
        option, start = self._residual.joined(solution.option.astype(np.int64), solution.start)
        return Solution(option.astype(np.uint32), start, solution.distance)

    def whole_front(self, front: Front) -> Front:
        """A front of the residual instance with the fixed work put back. Its values count that work already."""
        return Front(front.values, [self.whole_solution(solution) for solution in front.solutions])


def compiled_for(problem: SearchProblem) -> CompiledShop:
    """The compiled shop of a tuned run. One that version 0.2 began has individuals that lack the frozen work."""
    settings = problem.settings
    return CompiledShop(problem.instance, settings.objective_names, cuts_frozen=bool(settings.rules_of_0_2))


def _copy_bytes(source: object, target: object) -> None:
    """Copy an array of records at once. numpy would copy it field by field."""
    np.asarray(target).view(np.uint8)[:] = np.asarray(source).view(np.uint8)
