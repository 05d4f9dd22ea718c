import sys

import numpy as np

import mohea
from variator.paper.chromosomes import random_genes
from variator.paper.variation import cross
from variator.search.shop import shop_of


def test_a_kernel_keeps_no_reference_to_its_arguments():
    shop = shop_of(mohea.read("mf01"), ("makespan",))
    rng = np.random.default_rng(1)
    genes = random_genes(shop, 2, rng)
    cross(shop, genes, 1.0, rng)
    before = [sys.getrefcount(argument) for argument in (rng, genes, shop.time)]
    for _ in range(5):
        cross(shop, genes, 1.0, rng)
    assert [sys.getrefcount(argument) for argument in (rng, genes, shop.time)] == before
