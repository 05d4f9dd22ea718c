"""A shop with crews made ready for kernels, and the way between their schedules and the archive's."""

from collections.abc import Sequence
from copy import deepcopy

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.resources import NOBODY
from fjsp.model.scale import Integers
from fjsp.timing.padding import padded_shop
from variator.evaluation.crews.arrays import crew_arrays_of, resources_or_none_needed
from variator.evaluation.crews.layout import CrewProblem, CrewSchedule, CrewState
from variator.evaluation.crews.readout import time_in_order
from variator.search.front import Solution
from variator.search.shop import PADDED_TARDINESS, WIDTH


class CompiledCrewShop:
    """The arrays of a shop's residual instance, for one choice of objectives.

    For `padded-tardiness`, `problem` is the padded shop's. The archive's solutions are always of the whole shop, and
    have their listed times.
    """

    def __init__(self, whole: Instance, objectives: Sequence[str]) -> None:
        self._residual = ResidualInstance(whole)
        self.instance = self._residual.shop
        self.operations = self._residual.operations  # by their numbers in the whole shop
        self._pool_of = np.append(resources_or_none_needed(self.instance).pool_of, NOBODY)
        self._listed = crew_arrays_of(self._residual, self._residual, objectives)
        self._timed = self._listed
        if "padded-tardiness" in objectives:
            self._timed = crew_arrays_of(ResidualInstance(padded_shop(whole)), self._residual, objectives)
        self.problem: CrewProblem = self._timed[0]

    def empty_state(self) -> CrewState:
        """A new state that holds only the fixed work."""
        return deepcopy(self._timed[1])

    def arrays_of(self, solution: Solution) -> CrewSchedule:
        """A solution of the archive as a kernel takes it."""
        option, start = self._residual.cut(solution.option.astype(np.int64), solution.start)
        crew = np.full((len(option), self.problem.width), NOBODY)
        if solution.crew is not None:
            crew = solution.crew[self._residual.operations]
        return self.arrays_from(Solution(option.astype(np.uint32), start, crew=crew))

    def arrays_from(self, residual: Solution) -> CrewSchedule:
        """A solution of the residual instance as a kernel takes it. Its starts give only the order."""
        assert residual.crew is not None
        takes_time = self.instance.option_time[residual.option] > 0
        return CrewSchedule(
            option=residual.option.astype(np.uint32),
            crew=residual.crew.astype(np.int64),
            pool=self._pool_of[residual.crew],
            order=np.lexsort((self.instance.name_rank, self.instance.depth, takes_time, residual.start)),
            start=np.zeros(len(takes_time), np.int64),
            values=np.zeros(WIDTH, np.int64),
        )

    def for_archive(self, found: Solution, values: Integers) -> tuple[Solution, Integers] | None:
        """A kernel's solution and values, as the archive holds them.

        One of the padded shop gets its listed times. It is None if an anchored operation would then start late.
        """
        if self.problem.is_padded:
            padded = self.arrays_from(found)
            time_in_order(self.problem, self.empty_state(), padded)
            listed = self.arrays_from(found)
            listed_problem, listed_state = self._listed
            if not time_in_order(listed_problem, deepcopy(listed_state), listed):
                return None
            found = found._replace(start=listed.start)
            values = listed.values
            values[PADDED_TARDINESS] = padded.values[PADDED_TARDINESS]
        option, start = self._residual.joined(found.option.astype(np.int64), found.start)
        crew = self._residual.whole.first_crew
        if crew is not None and found.crew is not None:
            crew[self._residual.operations] = found.crew
        return Solution(option.astype(np.uint32), start, found.distance, crew), values
