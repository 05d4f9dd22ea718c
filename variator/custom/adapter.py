"""A user's own algorithm as one of ours."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from fjsp.errors import InputError
from variator.custom.evaluator import CandidateEvaluator, TimedCandidate
from variator.custom.loading import class_named
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem


class OwnAlgorithmAdapter:
    """Calls the user's methods, checks what they return, and packs their candidates into populations."""

    def __init__(self, problem: SearchProblem) -> None:
        settings = problem.settings
        self._name = settings.algorithm
        self._workers = problem.workers
        if not problem.instance.has_open_work:
            raise InputError(f"all work is fixed, so {self._name} has nothing to decide")
        self._evaluator = CandidateEvaluator(problem)
        algorithm_class = class_named(self._name, Path(settings.algorithm_folder or ""))
        self._algorithm = algorithm_class(self._evaluator.problem())

    def first_population(self, generation: Generation) -> Offspring:
        candidates = self._call("first_population", generation)
        return self._packed("first_population", candidates, row_length=None)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        unpacked = list(map(self._evaluator.unpacked, parents.genes, parents.values))
        candidates = self._call("offspring", generation, unpacked)
        return self._packed("offspring", candidates, row_length=parents.genes.shape[1])

    def _call(self, method: str, generation: Generation, *first_arguments: object) -> list[TimedCandidate]:
        """Call one of the user's methods, and require as many candidates as the generation needs."""

        def work() -> list[Any]:
            returned = getattr(self._algorithm, method)(*first_arguments, generation.size, generation.rng)
            return list(returned) if isinstance(returned, Iterable) else [returned]

        made = self._workers.call(work)  # on a worker, so that this thread keeps giving signs of life
        wrong_types = [type(item).__name__ for item in made if not isinstance(item, TimedCandidate)]
        if wrong_types:
            raise InputError(f"{self._name}.{method} must return what problem.evaluate gives, not {wrong_types[0]}")
        if len(made) != generation.size:
            raise InputError(f"{self._name}.{method} must return size = {generation.size} candidates, not {len(made)}")
        return made

    def _packed(self, method: str, candidates: list[TimedCandidate], row_length: int | None) -> Offspring:
        """The candidates as offspring. Their rows must be equally long, and as long as any given `row_length`."""
        rows = [candidate.packed() for candidate in candidates]
        expected = row_length or len(rows[0])
        if any(len(row) != expected for row in rows):
            raise InputError(
                f"{self._name}.{method} must return candidates with equally many genes, in every generation"
            )
        population = Population(np.array(rows), np.array([candidate.ticks for candidate in candidates]))
        new_points, evaluations = self._evaluator.collect()
        return Offspring(population, [new_points], evaluations)
