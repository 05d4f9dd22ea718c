"""The rivals' encoding and its variation, for a whole population at once.

A row of genes is an option for each operation, then an order of the operations that keeps each job's in sequence.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from variator.search.front import Front
from variator.search.shop import Indices, Reals, Shop

Genes: TypeAlias = NDArray[np.integer[Any]]


def genes_of(shop: Shop, options: Genes, priorities: Reals) -> Genes:
    """Lower priorities go first. Within a job they are dealt out anew, so any priorities give a valid order."""
    jobs = shop.job[np.argsort(priorities, axis=1, kind="stable")]
    places = np.argsort(jobs, axis=1, kind="stable")  # operations are numbered job by job
    return np.hstack((options, np.argsort(places, axis=1))).astype(np.uint32)


def places_of(shop: Shop, genes: Genes) -> Reals:
    """Each operation's place in the order, from 0 up to 1."""
    return np.argsort(genes[:, shop.operations :], axis=1) / shop.operations


def random_genes(shop: Shop, count: int, rng: np.random.Generator) -> Genes:
    return genes_of(shop, _random_options(shop, count, rng), rng.random((count, shop.operations)))


def archived_genes(shop: Shop, archive: Front, count: int, rng: np.random.Generator) -> Genes:
    """Random members of the archive, as genes that decode to schedules at least as good."""
    drawn = [archive.solutions[row] for row in rng.integers(len(archive), size=count).tolist()]
    options = np.array([solution.option for solution in drawn], np.uint32).reshape(count, shop.operations)
    starts = np.array([solution.start for solution in drawn], np.int64).reshape(count, shop.operations)
    # Of two operations that start together, one of time 0 must come first.
    return np.hstack((options, np.argsort(2 * starts + (shop.time[options] > 0), axis=1, kind="stable"))).astype(
        np.uint32
    )


def crossed(shop: Shop, first: Genes, second: Genes, share: float, rng: np.random.Generator) -> Genes:
    """Children that take about `share` of their options, and of their jobs' order, from the second parent.

    Options cross uniformly. Orders cross by POX: the other jobs keep the places that they have in the first parent.
    """
    (options, order), (other_options, other_order) = (np.hsplit(genes, 2) for genes in (first, second))
    options = np.where(rng.random(options.shape) < share, other_options, options)
    is_taken = (rng.random((len(first), shop.jobs)) < share)[:, shop.job]
    order = order.copy()
    order[np.take_along_axis(is_taken, order, axis=1)] = other_order[np.take_along_axis(is_taken, other_order, axis=1)]
    return np.hstack((options, order))


def mutated(shop: Shop, genes: Genes, changes: float, rng: np.random.Generator) -> Genes:
    """The genes with, on average, `changes` options and as many places drawn anew."""
    shape = (len(genes), shop.operations)
    new_option, new_place = rng.random((2, *shape)) < changes / shop.operations
    options = np.where(new_option, _random_options(shop, len(genes), rng), genes[:, : shop.operations])
    return genes_of(shop, options, np.where(new_place, rng.random(shape), places_of(shop, genes)))


def _random_options(shop: Shop, count: int, rng: np.random.Generator) -> Indices:
    return rng.integers(shop.first_option[:-1], shop.first_option[1:], (count, shop.operations), np.uint32)
