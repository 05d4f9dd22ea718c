"""A generation of the paper's algorithm: crossover, mutation, evaluation and annealing."""

import numpy as np

from fjsp.errors import InputError
from variator.paper.annealing import anneal, cooling_of, new_trial
from variator.paper.chromosomes import random_genes
from variator.paper.decoder import evaluate, new_decoder
from variator.paper.variation import cross, mutate, reach_of
from variator.search.algorithm import Brood, Generation, Population, SearchProblem
from variator.search.front import Front
from variator.search.new_points import collected, new_finds
from variator.search.shop import WIDTH, Indices

_MOST_GENES = 100_000_000  # in a population: about 3 GB with its working copies


class Paper:
    anneals = True

    def __init__(self, problem: SearchProblem) -> None:
        self.shop, self.settings, self.workers = problem.shop, problem.settings, problem.workers
        self.reach = reach_of(self.shop, self.settings)
        self.cooling = cooling_of(self.settings)

    def first_population(self, generation: Generation) -> Brood:
        shop = self.shop
        if generation.size * (shop.operations + shop.machines * shop.jobs) > _MOST_GENES:
            raise InputError("the paper's chromosomes are too long for this shop; lower population, or use tuned")
        population, finds = self._evaluated(random_genes(shop, generation.size, generation.rng), generation.archive)
        return Brood(population, [finds], len(population))

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        rng, settings = generation.rng, self.settings
        genes = parents.genes[np.arange(generation.size) % len(parents)]
        cross(self.shop, genes, settings.crossover_probability, rng)
        for row in np.flatnonzero(rng.random(len(genes)) < settings.mutation_probability):
            mutate(self.shop, genes[row], self.reach, rng)
        population, finds = self._evaluated(genes, generation.archive)

        def improve(task: tuple[int, np.random.Generator]) -> tuple[Front, int]:
            return self._anneal(population, *task, generation.archive)

        chosen = np.flatnonzero(rng.random(len(genes)) < settings.annealing_probability * self.anneals).tolist()
        annealed = self.workers.map(improve, zip(chosen, rng.spawn(len(chosen)), strict=True))
        evaluations = len(population) + sum(steps for _, steps in annealed)
        return Brood(population, [finds, *(found for found, _ in annealed)], evaluations)

    def _evaluated(self, genes: Indices, archive: Front) -> tuple[Population, Front]:
        values = np.empty((len(genes), WIDTH), np.int64)
        finds = new_finds(self.shop.operations, archive, len(genes))
        evaluate(self.shop, new_decoder(self.shop), genes, values, finds)
        return Population(genes, values), collected(finds)

    def _anneal(self, population: Population, row: int, rng: np.random.Generator, archive: Front) -> tuple[Front, int]:
        shop, genes, values = self.shop, population.genes[row], population.values[row]
        finds = new_finds(shop.operations, archive, int(self.cooling.steps.sum()))
        decoder, trial = new_decoder(shop), new_trial(shop, genes)
        steps = anneal(shop, decoder, genes, values, trial, self.cooling, self.reach, finds, rng, self.workers.halt)
        return collected(finds), steps


class PaperWithoutAnnealing(Paper):
    """The MOEA of the paper's section 4.2."""

    anneals = False
