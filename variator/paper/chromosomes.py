"""The paper's two chromosomes, held in one row of genes.

First comes the allocation: each operation's option, which stands for its machine. Then the sequencing: for each
machine, a permutation of the jobs. The paper writes a permutation as its lexicographic rank, which passes 64 bits at
21 jobs, so ranks appear only in `from_paper` and `to_paper`.
"""

from collections.abc import Sequence
from math import factorial

import numpy as np

from variator.search.shop import Indices, Shop, random_options


def random_genes(shop: Shop, count: int, rng: np.random.Generator) -> Indices:
    """So many random rows of genes."""
    allocation = random_options(shop, count, rng)
    in_order = np.tile(np.arange(shop.jobs, dtype=np.uint32), (count, shop.machines, 1))
    sequencing = rng.permuted(in_order, axis=2).reshape(count, -1)
    return np.hstack((allocation, sequencing))


def from_paper(shop: Shop, machines: Sequence[int], ranks: Sequence[int]) -> Indices:
    """Genes from the paper's notation: a machine from 0 for each operation, and a rank for each machine."""
    genes = []
    for operation, machine in enumerate(machines):
        first = int(shop.first_option[operation])
        own_machines = shop.machine[first : shop.first_option[operation + 1]].tolist()
        genes.append(first + own_machines.index(machine))
    for rank in ranks:
        genes += _permutation_of(rank, shop.jobs)
    return np.array(genes, np.uint32)


def to_paper(shop: Shop, genes: Indices) -> tuple[list[int], list[int]]:
    """The paper's notation for a row of genes: the machines, and the ranks."""
    allocation = genes[: shop.operations]
    permutations = genes[shop.operations :].reshape(shop.machines, shop.jobs).tolist()
    return shop.machine[allocation].tolist(), [_rank_of(jobs) for jobs in permutations]


def _permutation_of(rank: int, size: int) -> list[int]:
    """The permutation of 0 to size - 1 with this lexicographic rank."""
    unused = list(range(size))
    permutation = []
    while unused:
        index, rank = divmod(rank, factorial(len(unused) - 1))
        permutation.append(unused.pop(index))
    return permutation


def _rank_of(permutation: list[int]) -> int:
    rank = 0
    for place, item in enumerate(permutation):
        later = permutation[place + 1 :]
        rank += sum(other < item for other in later) * factorial(len(later))
    return rank
