"""What the three selectors share. A pool has a row for each individual, and a column for each minimised objective."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pisa_protocol import SelectorParameters, parameter

Reals: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.intp]

_LARGEST_MEASURABLE = 1e90  # larger values are shrunk to this before distances are taken, which keeps squares finite


@dataclass(frozen=True, kw_only=True)
class TournamentParameters(SelectorParameters):
    """The keys of a selector that chooses parents by tournament."""

    tournament: int = parameter(2, minimum=1, maximum=10_000)  # the entrants in each


@dataclass(frozen=True, kw_only=True)
class DistanceParameters(TournamentParameters):
    """The keys of a selector that also measures distances between points."""

    normalize: bool = False  # ETH's NSGA-II and SPEA2 measure distances on unscaled objectives


def scaled(pool: Reals) -> Reals:
    """The pool with each objective mapped to [0, 1]. A constant one becomes 0, and so tells no two points apart."""
    shifted = np.asfortranarray(pool) / 2  # halved, so that no range overflows
    shifted -= shifted.min(axis=0)
    span = shifted.max(axis=0)
    return shifted / np.where(span > 0, span, 1)


def measurable(pool: Reals, normalize: bool) -> Reals:
    """The pool as distances see it. Shrinking all objectives alike changes no comparison."""
    if normalize:
        return scaled(pool)
    largest = np.abs(pool).max()
    if largest > _LARGEST_MEASURABLE:
        return pool / largest * _LARGEST_MEASURABLE
    return pool


def dominance(pool: Reals) -> NDArray[np.bool_]:
    """A matrix whose [a, b] says whether a dominates b. Equal points do not dominate each other."""
    no_worse = np.ones((len(pool), len(pool)), dtype=bool)
    for objective in np.ascontiguousarray(pool.T):
        no_worse &= objective[:, None] <= objective
    return no_worse & ~no_worse.T


def tournaments(fitness: NDArray[np.number], count: int, size: int, rng: np.random.Generator) -> Rows:
    """The winners of `count` tournaments with replacement. Smaller is fitter, and the first drawn wins a tie."""
    entrants = rng.integers(len(fitness), size=(count, size))
    winning_places = fitness[entrants].argmin(axis=1)
    return entrants[np.arange(count), winning_places]
