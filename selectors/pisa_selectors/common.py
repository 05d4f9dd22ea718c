"""What the three selectors share."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pisa_protocol import SelectorParameters, parameter

Reals: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True)
class TournamentParameters(SelectorParameters):
    tournament: int = parameter(2, minimum=1, maximum=10_000)


@dataclass(frozen=True, kw_only=True)
class DistanceParameters(TournamentParameters):
    normalize: bool = False  # ETH's NSGA-II and SPEA2 measure distances on unscaled objectives


def scaled(pool: Reals) -> Reals:
    """Each objective mapped to [0, 1]. A constant one becomes 0, and so tells no two points apart."""
    shifted = np.asfortranarray(pool) / 2  # halved, so that no range overflows
    shifted -= shifted.min(axis=0)
    span = shifted.max(axis=0)
    result: Reals = shifted / np.where(span > 0, span, 1)
    return result


def measurable(pool: Reals, normalize: bool) -> Reals:
    """The pool as distances see it. Shrinking all objectives alike changes no comparison, and keeps squares finite."""
    if normalize:
        return scaled(pool)
    largest = np.abs(pool).max()
    return pool / largest * 1e90 if largest > 1e90 else pool


def dominance(pool: Reals) -> NDArray[np.bool_]:
    """[a, b] says whether a dominates b. Equal points do not dominate each other."""
    no_worse = np.ones((len(pool), len(pool)), dtype=bool)
    for objective in np.ascontiguousarray(pool.T):
        no_worse &= objective[:, None] <= objective
    return no_worse & ~no_worse.T


def tournaments(fitness: NDArray[np.number], count: int, size: int, rng: np.random.Generator) -> Rows:
    """The winners of tournaments with replacement. Smaller is fitter, and the first drawn wins a tie."""
    entrants = rng.integers(len(fitness), size=(count, size))
    return entrants[np.arange(count), fitness[entrants].argmin(axis=1)]
