"""The paper's two chromosomes, held in one row of genes.

First comes the allocation: each operation's option, which stands for its machine. Then the sequencing: for each
machine, a permutation of the jobs. The paper writes a permutation as its lexicographic rank, which passes 64 bits at
21 jobs, so ranks appear only in `from_paper` and `to_paper`.
"""

from collections.abc import Sequence
from math import factorial

import numpy as np

from variator.search.shop import Indices, Shop


def random_genes(shop: Shop, count: int, rng: np.random.Generator) -> Indices:
    allocation = rng.integers(shop.first_option[:-1], shop.first_option[1:], (count, shop.operations), np.uint32)
    in_order = np.tile(np.arange(shop.jobs, dtype=np.uint32), (count, shop.machines, 1))
    return np.hstack((allocation, rng.permuted(in_order, axis=2).reshape(count, -1)))


def from_paper(shop: Shop, machines: Sequence[int], ranks: Sequence[int]) -> Indices:
    """Genes from the paper's notation: a machine from 0 for each operation, and a rank for each machine."""
    genes = []
    for operation, machine in enumerate(machines):
        first, last = shop.first_option[operation : operation + 2].tolist()
        genes.append(first + shop.machine[first:last].tolist().index(machine))
    for rank in ranks:
        jobs = list(range(shop.jobs))
        while jobs:
            index, rank = divmod(rank, factorial(len(jobs) - 1))
            genes.append(jobs.pop(index))
    return np.array(genes, np.uint32)


def to_paper(shop: Shop, genes: Indices) -> tuple[list[int], list[int]]:
    ranks = [
        sum(
            sum(later < job for later in jobs[place:]) * factorial(shop.jobs - 1 - place)
            for place, job in enumerate(jobs)
        )
        for jobs in genes[shop.operations :].reshape(shop.machines, shop.jobs).tolist()
    ]
    return shop.machine[genes[: shop.operations]].tolist(), ranks
