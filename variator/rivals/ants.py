"""An ant colony's pheromone, and the solutions that ants build from it."""

from typing import NamedTuple

import numpy as np

from fjsp.model.scale import Integers
from variator.rivals.genes import Genes, genes_of, places_of
from variator.search.shop import COST, Indices, Reals, Shop

TRAIL_FLOOR = 0.01  # so that no option is ever ruled out
PLACE_NOISE = 0.1


class Colony(NamedTuple):
    """A colony's settings. Its pheromone is a row of a value for each option, then a place for each operation."""

    greed: float  # how much an option's time and cost count beside its trail
    evaporation: float

    def build(self, shop: Shop, pheromone: Reals, count: int, rng: np.random.Generator) -> Genes:
        """Each ant weighs time against cost in its own way, so that the colony spreads along the front."""
        trail, places = np.split(pheromone, [len(shop.time)])
        thrift = rng.random((count, 1)) * shop.wanted[COST]
        burden = (1 - thrift) * _relative(shop.time) + thrift * _relative(shop.cost)
        appeal = np.log(trail + TRAIL_FLOOR) - self.greed * burden
        return genes_of(shop, _drawn(shop, appeal, rng), rng.normal(places, PLACE_NOISE, (count, shop.operations)))

    def reinforced(self, shop: Shop, pheromone: Reals, genes: Genes) -> Reals:
        return pheromone + self.evaporation * (deposit(shop, genes) - pheromone)


def deposit(shop: Shop, genes: Genes) -> Reals:
    """The share of these solutions that use each option, then each operation's mean place in them."""
    usage = np.bincount(genes[:, : shop.operations].ravel(), minlength=len(shop.time)) / len(genes)
    return np.concatenate((usage, places_of(shop, genes).mean(axis=0)))


def _relative(amounts: Integers) -> Reals:
    return amounts.astype(np.float64) / (float(amounts.mean()) or 1.0)


def _drawn(shop: Shop, appeal: Reals, rng: np.random.Generator) -> Indices:
    """An option for each operation, with odds of exp(appeal): the largest after adding Gumbel noise."""
    firsts = shop.first_option[:-1]
    scores = appeal - np.log(rng.standard_exponential(appeal.shape))
    highest = np.repeat(np.maximum.reduceat(scores, firsts, axis=1), np.diff(shop.first_option), axis=1)
    return np.maximum.reduceat((scores == highest) * np.arange(len(shop.time), dtype=np.uint32), firsts, axis=1)
