"""A user's own algorithm as one of ours: it counts the evaluations, keeps the finds and packs the individuals."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fjsp.errors import InputError
from fjsp.model.objectives import OBJECTIVES, scale_of
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from variator.custom import interface
from variator.custom.interface import Candidate
from variator.custom.loading import class_named
from variator.custom.priority_list import decode
from variator.evaluation.compiled_shop import joined
from variator.evaluation.problem_arrays import plant_of
from variator.evaluation.solution_state import clear, new_board
from variator.search.algorithm import Brood, Generation, Population, SearchProblem
from variator.search.archive import merged
from variator.search.front import EMPTY_FRONT, Front, Solution
from variator.search.shop import WIDTH
from variator.search.workers import Halted
from variator.tuned.annealing.chain import new_chain

_BATCH = 500  # schedules that are held before the dominated ones go


class Adapter:
    def __init__(self, problem: SearchProblem) -> None:
        self._name, self._workers, settings = problem.settings.algorithm, problem.workers, problem.settings
        self._residual = ResidualInstance(problem.instance)
        if not problem.instance.has_open_work:
            raise InputError(f"all work is fixed, so {self._name} has nothing to decide")
        self._shop = shop = self._residual.shop
        self._plant, self._blank = plant_of(self._residual, settings.objective_names)
        self._board = new_board(self._plant, self._blank)
        self._waiting_for = np.bincount(shop.arcs[:, 1], minlength=len(shop.operations))
        self._columns = [OBJECTIVES.index(name) for name in settings.objective_names]
        self._per_unit = np.array([scale_of(shop, name).ticks_per_unit for name in settings.objective_names])
        self._finds, self._evaluations = EMPTY_FRONT, 0
        self._fresh: list[tuple[Integers, Solution]] = []
        kind = class_named(self._name, Path(settings.algorithm_folder or ""))
        self._algorithm = kind(self._problem(settings.objective_names))

    def first_population(self, generation: Generation) -> Brood:
        return self._brood("first_population", generation, lambda: [generation.size, generation.rng], None)

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        def arguments() -> list[Any]:
            return [list(map(self._unpacked, parents.genes, parents.values)), generation.size, generation.rng]

        return self._brood("offspring", generation, arguments, parents.genes.shape[1])

    def _brood(
        self, method: str, generation: Generation, arguments: Callable[[], list[Any]], width: int | None
    ) -> Brood:
        def work(_: None) -> list[Any]:
            made = getattr(self._algorithm, method)(*arguments())
            return list(made) if isinstance(made, Iterable) else [made]

        (made,) = self._workers.map(work, [None])  # in a thread, so that this one keeps giving signs of life
        if strays := {type(each).__name__ for each in made if not isinstance(each, _Evaluated)}:
            raise InputError(f"{self._name}.{method} must return what problem.evaluate gives, not {strays.pop()}")
        if len(made) != generation.size:
            raise InputError(f"{self._name}.{method} must return size = {generation.size} candidates, not {len(made)}")
        rows = list(map(_packed, made))
        if len({width or len(rows[0]), *map(len, rows)}) > 1:
            raise InputError(
                f"{self._name}.{method} must return candidates with equally many genes, in every generation"
            )
        self._sift()
        finds, evaluations, self._finds, self._evaluations = self._finds, self._evaluations, EMPTY_FRONT, 0
        whole = Front(finds.values, [joined(self._residual, each) for each in finds.solutions])
        return Brood(Population(np.array(rows), np.array([each.ticks for each in made])), [whole], evaluations)

    def _problem(self, objectives: tuple[str, ...]) -> interface.Problem:
        shop = self._shop
        predecessors: list[list[int]] = [[] for _ in shop.operations]
        for before, after in shop.arcs.tolist():
            predecessors[after].append(before)

        def by_operation(amounts: list[Any]) -> list[tuple[Any, ...]]:
            return [tuple(amounts[first:last]) for first, last in pairwise(shop.first_option.tolist())]

        machines = by_operation(shop.option_machine.tolist())
        times = by_operation(shop.time_scale.plain(shop.option_time))
        costs = by_operation(shop.cost_scale.plain(shop.option_cost))
        jobs = shop.operation_job.tolist()
        return interface.Problem(objectives, jobs, predecessors, machines, times, costs, self._evaluate)

    def _evaluate(self, machines: ArrayLike, order: ArrayLike, genes: ArrayLike) -> Candidate:
        if self._workers.halt[0]:
            raise Halted
        shop, machine, wished = self._shop, self._numbers("machines", machines), self._numbers("order", order)
        option, kept = shop.options_on(machine), np.array(genes)
        for operation in np.flatnonzero(option < 0).tolist():
            able = shop.option_machine[slice(*shop.first_option[operation : operation + 2])].tolist()
            raise ValueError(f"operation {operation} cannot run on machine {machine[operation]}, only on {able}")
        if not np.array_equal(np.sort(wished), np.arange(len(wished))):
            raise ValueError(f"order must hold each operation from 0 to {len(wished) - 1} once")
        if kept.ndim != 1 or kept.dtype.kind not in "biuf":
            raise ValueError(f"genes must be a flat list of numbers, not {kept.dtype} of shape {kept.shape}")
        chain = new_chain(option, wished)
        clear(self._plant, self._board, self._blank)
        decode(self._plant, self._board, wished.astype(np.uint32), self._waiting_for.copy(), chain)
        self._evaluations += 1
        self._fresh.append((chain.values, Solution(chain.option, chain.start)))
        if len(self._fresh) >= _BATCH:
            self._sift()
        kept = kept.astype(np.float64 if kept.dtype.kind == "f" else np.int64)
        return self._candidate(machine, chain.order.astype(np.int64), chain.start, kept, chain.values)

    def _numbers(self, what: str, given: ArrayLike) -> Integers:
        numbers, count = np.asarray(given), len(self._shop.operations)
        if numbers.shape != (count,) or numbers.dtype.kind not in "iu":
            raise ValueError(f"{what} must be {count} whole numbers, not {numbers.dtype} of shape {numbers.shape}")
        return numbers.astype(np.int64)

    def _sift(self) -> None:
        values = np.array([values for values, _ in self._fresh], np.int64).reshape(-1, WIDTH)
        self._finds = merged(self._finds, [Front(values, [solution for _, solution in self._fresh])])
        self._fresh = []

    def _unpacked(self, row: Integers, ticks: Integers) -> Candidate:
        machines, order, starts, genes = np.split(row[1:], np.arange(1, 4) * len(self._shop.operations))
        return self._candidate(machines, order, starts, genes.view(np.float64) if row[0] else genes, ticks)

    def _candidate(
        self, machines: Integers, order: Integers, starts: Integers, genes: Any, ticks: Integers
    ) -> Candidate:
        in_units = starts / self._shop.time_scale.ticks_per_unit
        for array in (machines, order, in_units, genes):
            array.flags.writeable = False
        values = tuple((ticks[self._columns] / self._per_unit).tolist())
        return _Evaluated(machines, order, in_units, values, genes, starts, ticks)


@dataclass(frozen=True, eq=False)
class _Evaluated(Candidate):
    start_ticks: Integers
    ticks: Integers


def _packed(made: _Evaluated) -> Integers:
    """Genes that are floats keep their bits."""
    is_real = [made.genes.dtype.kind == "f"]
    return np.concatenate((is_real, made.machines, made.order, made.start_ticks, made.genes.view(np.int64)))
