"""A PISA selector: keep the points that fewest others dominate, and pick parents by tournament."""

from dataclasses import dataclass

import numpy as np

from pisa_protocol import Selection, SelectorParameters, parameter, run_selector


@dataclass(frozen=True, kw_only=True)
class Parameters(SelectorParameters):
    """The keys of this selector's parameter file."""

    tournament: int = parameter(2, minimum=1)


def select(pool, config, parameters, rng):
    no_worse = (pool[:, None] <= pool).all(axis=2)
    dominators = (no_worse & ~no_worse.T).sum(axis=0)
    tie_break = rng.random(len(pool))
    archive = np.lexsort((tie_break, dominators))[: config.alpha]

    entrants = rng.integers(config.alpha, size=(config.mu, parameters.tournament))
    winners = entrants.min(axis=1)  # the archive is sorted, so the lowest place is the best
    return Selection(archive, parents=archive[winners])


run_selector(select, Parameters)
