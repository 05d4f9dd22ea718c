"""A run as one half of a PISA pair."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fjsp.timing.objectives import scale_of
from pisa_protocol import Individual
from variator.run.generations import SearchRun
from variator.search.algorithm import Population


class _PackedRow(NamedTuple):
    """One row of a population. As bytes, rows are quick to split and join, and none keeps its generation in memory."""

    genes: bytes
    values: bytes


Member: TypeAlias = Individual[_PackedRow]


class PairedRun:
    """A run as `serve_variator` calls it.

    On resuming, the selector gets its old archive as the first population, and then the offspring that it had not seen.
    """

    def __init__(self, run: SearchRun, on_finish: Callable[[SearchRun], None]) -> None:
        self._run = run
        self._on_finish = on_finish
        self._columns = run.settings.objective_columns
        self._ticks_per_unit = [scale_of(run.instance, name).ticks_per_unit for name in run.settings.objective_names]
        self._unseen = run.state.latest if run.state.progress.generations else None

    def first_population(self) -> list[Member]:
        state = self._run.state
        members = self._members(state.survivors if state.progress.generations else state.latest)
        # Some selectors keep fewer or more than alpha, but PISA's first population must hold exactly that many.
        alpha = self._run.settings.population or 0
        return [members[index % len(members)] for index in range(alpha)]

    def offspring(self, parents: Sequence[Member], archive: Sequence[Member]) -> list[Member] | None:
        """The next generation, or None if the run is over."""
        population = self._unseen or self._run.advance(self._population(parents), self._population(archive))
        self._unseen = None
        return None if population is None else self._members(population)

    def finish(self, archive: Sequence[Member]) -> None:
        self._run.finish()
        self._on_finish(self._run)

    def _members(self, population: Population) -> list[Member]:
        objectives = (population.values[:, self._columns] / self._ticks_per_unit).tolist()
        rows = map(_PackedRow, _row_bytes(population.genes), _row_bytes(population.values))
        return list(map(Individual, rows, objectives))

    def _population(self, members: Sequence[Member]) -> Population:
        # Joined into a bytearray, so that the arrays can be written to.
        genes = bytearray().join([member.genome.genes for member in members])
        values = bytearray().join([member.genome.values for member in members])
        return Population(
            np.frombuffer(genes, self._run.state.latest.genes.dtype).reshape(len(members), -1),
            np.frombuffer(values, np.int64).reshape(len(members), -1),
        )


def _row_bytes(table: NDArray[Any]) -> list[bytes]:
    """Each row's bytes. Viewed as one opaque item a row, the table is split by numpy and not by a loop."""
    rows: list[bytes] = np.ascontiguousarray(table).view(f"V{table[0].nbytes}").ravel().tolist()
    return rows
