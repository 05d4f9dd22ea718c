"""What stands behind `Problem.evaluate`: it checks a user's arrays, times them, counts, and keeps the new points."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsp.model.scale import Integers
from fjsp.timing.objectives import scale_of
from variator.custom.interface import Candidate, Problem
from variator.custom.priority_list import decode
from variator.evaluation.compiled_shop import CompiledShop
from variator.evaluation.readout import schedule_arrays
from variator.search.algorithm import SearchProblem
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.shop import WIDTH
from variator.search.workers import Halted

_MOST_UNSIFTED = 500  # schedules that are held before the dominated ones go


@dataclass(frozen=True, eq=False)
class TimedCandidate(Candidate):
    """A candidate that `evaluate` has made, with its exact numbers."""

    start_ticks: Integers  # by operation
    ticks: Integers  # the value of every objective

    def packed(self) -> Integers:
        """A row of a population: whether the genes are floats, then machines, order, starts and the genes' bits."""
        has_real_genes = self.genes.dtype.kind == "f"
        parts = ([has_real_genes], self.machines, self.order, self.start_ticks, self.genes.view(np.int64))
        return np.concatenate(parts)


class CandidateEvaluator:
    """Makes the candidates of one run."""

    def __init__(self, problem: SearchProblem) -> None:
        self._halt = problem.workers.halt
        self._objectives = problem.settings.objective_names
        self._columns = problem.settings.objective_columns
        # A user's order of operations cannot know which gaps before frozen work are wide enough.
        self._shop = CompiledShop(problem.instance, self._objectives, cuts_frozen=True)
        self._instance = self._shop.instance
        self._ticks_per_unit = np.array([scale_of(self._instance, name).ticks_per_unit for name in self._objectives])
        self._state = self._shop.empty_state()
        self._predecessor_counts = self._shop.predecessor_counts()
        self._evaluations = 0
        self._new_points = EMPTY_FRONT
        self._unsifted: list[tuple[Integers, Solution]] = []

    def problem(self) -> Problem:
        """The shop as the user's algorithm sees it."""
        instance = self._instance
        predecessors: list[list[int]] = [[] for _ in instance.operations]
        for before, after in instance.arcs.tolist():
            predecessors[after].append(before)

        def by_operation(by_option: list[Any]) -> list[tuple[Any, ...]]:
            return [tuple(by_option[first:end]) for first, end in pairwise(instance.first_option.tolist())]

        return Problem(
            objectives=self._objectives,
            jobs=instance.operation_job.tolist(),
            predecessors=predecessors,
            machines=by_operation(instance.option_machine.tolist()),
            times=by_operation(instance.time_scale.plain(instance.option_time)),
            costs=by_operation(instance.cost_scale.plain(instance.option_cost)),
            _evaluate=self._evaluate,
        )

    def collect(self) -> tuple[Front, int]:
        """The non-dominated schedules and the number of evaluations since the last call."""
        self._sift()
        new_points = self._shop.whole_front(self._new_points)
        evaluations = self._evaluations
        self._new_points = EMPTY_FRONT
        self._evaluations = 0
        return new_points, evaluations

    def unpacked(self, row: Integers, ticks: Integers) -> TimedCandidate:
        """The candidate that `TimedCandidate.packed` made a row of."""
        count = len(self._instance.operations)
        has_real_genes = row[0]
        machines, order, starts, genes = np.split(row[1:], [count, 2 * count, 3 * count])
        return self._candidate(machines, order, starts, genes.view(np.float64) if has_real_genes else genes, ticks)

    def _evaluate(self, machines: ArrayLike, order: ArrayLike, genes: ArrayLike) -> Candidate:
        if self._halt[0]:
            raise Halted
        machine = self._one_for_each_operation("machines", machines)
        priority_list = self._one_for_each_operation("order", order)
        option = self._options_on(machine)
        if not np.array_equal(np.sort(priority_list), np.arange(len(priority_list))):
            raise ValueError(f"order must hold each operation from 0 to {len(priority_list) - 1} once")
        kept_genes = _as_genes(genes)

        schedule = schedule_arrays(option, priority_list)
        self._shop.clear(self._state)
        waiting_for = self._predecessor_counts.copy()
        decode(self._shop.problem, self._state, priority_list.astype(np.uint32), waiting_for, schedule)
        self._evaluations += 1
        self._unsifted.append((schedule.values, Solution(schedule.option, schedule.start)))
        if len(self._unsifted) >= _MOST_UNSIFTED:
            self._sift()
        return self._candidate(machine, schedule.order.astype(np.int64), schedule.start, kept_genes, schedule.values)

    def _one_for_each_operation(self, what: str, given: ArrayLike) -> Integers:
        numbers = np.asarray(given)
        count = len(self._instance.operations)
        if numbers.shape != (count,) or numbers.dtype.kind not in "iu":
            raise ValueError(f"{what} must be {count} whole numbers, not {numbers.dtype} of shape {numbers.shape}")
        return numbers.astype(np.int64)

    def _options_on(self, machine: Integers) -> Integers:
        instance = self._instance
        option = instance.options_on(machine)
        misplaced = np.flatnonzero(option < 0)
        if len(misplaced):
            operation = misplaced[0]
            able = instance.option_machine[instance.option_operation == operation].tolist()
            raise ValueError(f"operation {operation} cannot run on machine {machine[operation]}, only on {able}")
        return option

    def _sift(self) -> None:
        """Merge the latest schedules into the new points."""
        values = np.array([values for values, _ in self._unsifted], np.int64).reshape(-1, WIDTH)
        solutions = [solution for _, solution in self._unsifted]
        self._new_points = merged(self._new_points, [Front(values, solutions)])
        self._unsifted = []

    def _candidate(
        self, machines: Integers, order: Integers, start_ticks: Integers, genes: NDArray[Any], ticks: Integers
    ) -> TimedCandidate:
        starts = start_ticks / self._instance.time_scale.ticks_per_unit
        for array in (machines, order, starts, genes):
            array.flags.writeable = False
        values = tuple((ticks[self._columns] / self._ticks_per_unit).tolist())
        return TimedCandidate(machines, order, starts, values, genes, start_ticks, ticks)


def _as_genes(given: ArrayLike) -> NDArray[Any]:
    """A copy of a user's genes, as floats or whole numbers of 64 bits."""
    genes = np.asarray(given)
    if genes.ndim != 1 or genes.dtype.kind not in "biuf":
        raise ValueError(f"genes must be a flat list of numbers, not {genes.dtype} of shape {genes.shape}")
    return genes.astype(np.float64 if genes.dtype.kind == "f" else np.int64)
