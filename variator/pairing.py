"""A run as one half of a PISA pair."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.model.objectives import scale_of
from pisa_protocol import Individual
from variator.run.generations import Run
from variator.run.state import columns_of
from variator.search.algorithm import Population

Member: TypeAlias = Individual[tuple[bytes, bytes]]  # genes and values


class PairedRun:
    """On resuming, the selector gets its old archive as ini and then the offspring that it had not yet seen."""

    def __init__(self, run: Run, on_finish: Callable[[Run], None]) -> None:
        self.run, self.on_finish = run, on_finish
        self.columns = columns_of(run.settings)
        self.ticks_per_unit = [scale_of(run.instance, name).ticks_per_unit for name in run.settings.objective_names]
        self.unseen = run.state.latest if run.state.progress.generations else None

    def first_population(self) -> list[Member]:
        state = self.run.state
        members = self._members(state.survivors if state.progress.generations else state.latest)
        # Some selectors keep fewer or more than alpha, but ini must hold exactly that many.
        return [members[index % len(members)] for index in range(self.run.settings.population or 0)]

    def offspring(self, parents: Sequence[Member], archive: Sequence[Member]) -> list[Member] | None:
        brood, self.unseen = self.unseen, None
        brood = brood or self.run.advance(self._population(parents), self._population(archive))
        return None if brood is None else self._members(brood)

    def finish(self, archive: Sequence[Member]) -> None:
        self.run.finish()
        self.on_finish(self.run)

    def _members(self, population: Population) -> list[Member]:
        objectives = (population.values[:, self.columns] / self.ticks_per_unit).tolist()
        # As bytes, members are quick to split and join, and none keeps its whole generation in memory.
        rows = zip(_row_bytes(population.genes), _row_bytes(population.values), strict=True)
        return list(map(Individual, rows, objectives))

    def _population(self, members: Sequence[Member]) -> Population:
        genes, values = (bytearray().join(parts) for parts in zip(*(each.genome for each in members), strict=True))
        return Population(
            np.frombuffer(genes, self.run.state.latest.genes.dtype).reshape(len(members), -1),
            np.frombuffer(values, np.int64).reshape(len(members), -1),
        )


def _row_bytes(table: NDArray[Any]) -> list[bytes]:
    rows: list[bytes] = np.ascontiguousarray(table).view(f"V{table[0].nbytes}").ravel().tolist()
    return rows
