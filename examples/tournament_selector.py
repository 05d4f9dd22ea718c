"""A PISA selector: keep the points that fewest others dominate, and pick parents by tournament."""

from dataclasses import dataclass

import numpy as np

from pisa_protocol import Selection, SelectorParameters, parameter, run_selector


@dataclass(frozen=True, kw_only=True)
class Parameters(SelectorParameters):
    tournament: int = parameter(2, minimum=1)


def select(pool, config, parameters, rng):
    no_worse = (pool[:, None] <= pool).all(axis=2)
    dominators = (no_worse & ~no_worse.T).sum(axis=0)
    archive = np.lexsort((rng.random(len(pool)), dominators))[: config.alpha]
    entrants = rng.integers(config.alpha, size=(config.mu, parameters.tournament))
    return Selection(archive, parents=archive[entrants.min(axis=1)])


run_selector(select, Parameters)
