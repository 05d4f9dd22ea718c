"""An ant colony's pheromone, and the solutions that ants build from it, for the MPICA-style search."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.rivals.genes import Genes, genes_of, places_of
from variator.search.shop import COST, Indices, Reals, Shop

_TRAIL_FLOOR = 0.01  # added to every trail, so that no option is ever ruled out
_PLACE_NOISE = 0.1  # the standard deviation of an operation's place around the colony's, as a share of the order


class Colony(NamedTuple):
    """A colony's settings. Its pheromone is a row of a trail for each option, then a place for each operation."""

    greed: float  # how much an option's time and cost count beside its trail
    evaporation: float  # the share of the pheromone that a generation replaces

    def build(self, shop: Shop, pheromone: Reals, count: int, rng: np.random.Generator) -> Genes:
        """So many ants' solutions. Each weighs time against cost in its own way, so they spread along the front."""
        trail, places = np.split(pheromone, [len(shop.time)])
        thrift = rng.random((count, 1))
        if not shop.wanted[COST]:
            thrift[:] = 0
        burden = (1 - thrift) * _relative(shop.time) + thrift * _relative(shop.cost)
        appeal = np.log(trail + _TRAIL_FLOOR) - self.greed * burden
        options = _drawn_options(shop, appeal, rng)
        return genes_of(shop, options, rng.normal(places, _PLACE_NOISE, (count, shop.operations)))

    def reinforced(self, shop: Shop, pheromone: Reals, genes: Genes) -> Reals:
        """The pheromone after some has evaporated, and these solutions have laid theirs."""
        return pheromone + self.evaporation * (deposit(shop, genes) - pheromone)


def deposit(shop: Shop, genes: Genes) -> Reals:
    """The share of these solutions that use each option, then each operation's mean place in them."""
    usage = np.bincount(genes[:, : shop.operations].ravel(), minlength=len(shop.time)) / len(genes)
    return np.concatenate((usage, places_of(shop, genes).mean(axis=0)))


def _relative(amounts: Integers) -> Reals:
    """Amounts as multiples of their mean."""
    return amounts.astype(np.float64) / (float(amounts.mean()) or 1.0)


def _drawn_options(shop: Shop, appeal: Reals, rng: np.random.Generator) -> Indices:
    """For each ant, an option for each operation, with odds of exp(appeal): the largest after adding Gumbel noise."""
    first = shop.first_option[:-1]
    scores = appeal - np.log(rng.standard_exponential(appeal.shape))
    highest = np.maximum.reduceat(scores, first, axis=1)
    is_highest = scores == np.repeat(highest, np.diff(shop.first_option), axis=1)
    winners = np.where(is_highest, np.arange(len(shop.time), dtype=np.uint32), 0)
    return np.maximum.reduceat(winners, first, axis=1)
