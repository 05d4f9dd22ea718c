"""The rivals' encoding and its variation, for a whole population at once.

A row of genes is an option for each operation, then an order of the operations that keeps each job's in sequence.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from variator.search.front import Front
from variator.search.shop import Reals, Shop, random_options

Genes: TypeAlias = NDArray[np.integer[Any]]


def genes_of(shop: Shop, options: Genes, priorities: Reals) -> Genes:
    """Rows of genes in which lower priorities go first. Within a job they are dealt out anew, so any will do."""
    job_at_place = shop.job[np.argsort(priorities, axis=1, kind="stable")]
    place_of_operation = np.argsort(job_at_place, axis=1, kind="stable")  # operations are numbered job by job
    order = np.argsort(place_of_operation, axis=1)
    return np.hstack((options, order)).astype(np.uint32)


def places_of(shop: Shop, genes: Genes) -> Reals:
    """Each operation's place in the order, from 0 up to 1."""
    return np.argsort(genes[:, shop.operations :], axis=1) / shop.operations


def random_genes(shop: Shop, count: int, rng: np.random.Generator) -> Genes:
    options = random_options(shop, count, rng)
    return genes_of(shop, options, rng.random((count, shop.operations)))


def archived_genes(shop: Shop, archive: Front, count: int, rng: np.random.Generator) -> Genes:
    """Random members of the archive, as genes that decode to schedules at least as good."""
    drawn = [archive.solutions[row] for row in rng.integers(len(archive), size=count).tolist()]
    options = np.array([solution.option for solution in drawn], np.uint32).reshape(count, shop.operations)
    starts = np.array([solution.start for solution in drawn], np.int64).reshape(count, shop.operations)
    takes_time = shop.time[options] > 0  # of two operations that start together, one of time 0 must come first
    order = np.lexsort((takes_time, starts), axis=1)
    return np.hstack((options, order)).astype(np.uint32)


def crossed(shop: Shop, first: Genes, second: Genes, share: float, rng: np.random.Generator) -> Genes:
    """Children that take about `share` of their options, and of their jobs' order, from the second parent.

    Options cross uniformly. Orders cross by the precedence-preserving order crossover, POX: the other jobs keep the
    places that they have in the first parent.
    """
    first_options, first_order = np.hsplit(first, 2)
    second_options, second_order = np.hsplit(second, 2)
    options = np.where(rng.random(first_options.shape) < share, second_options, first_options)
    is_job_taken = rng.random((len(first), shop.jobs)) < share
    is_operation_taken = is_job_taken[:, shop.job]
    places_in_first = np.take_along_axis(is_operation_taken, first_order, axis=1)
    places_in_second = np.take_along_axis(is_operation_taken, second_order, axis=1)
    order = first_order.copy()
    order[places_in_first] = second_order[places_in_second]
    return np.hstack((options, order))


def mutated(shop: Shop, genes: Genes, changes: float, rng: np.random.Generator) -> Genes:
    """The genes with, on average, `changes` options and as many places drawn anew."""
    shape = (len(genes), shop.operations)
    gets_new_option, gets_new_place = rng.random((2, *shape)) < changes / shop.operations
    options = np.where(gets_new_option, random_options(shop, len(genes), rng), genes[:, : shop.operations])
    places = np.where(gets_new_place, rng.random(shape), places_of(shop, genes))
    return genes_of(shop, options, places)
