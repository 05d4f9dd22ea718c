"""A generation of Frutos, Tohmé, Delbianco and Miguel (2016): crossover, mutation, evaluation and annealing."""

import numpy as np

from fjsp.errors import InputError
from variator.paper.annealing import anneal, cooling_of, new_annealer
from variator.paper.chromosomes import random_genes
from variator.paper.decoder import evaluate, new_decoder
from variator.paper.variation import altered_genes, cross, mutate
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem
from variator.search.front import Front
from variator.search.new_points import collected, empty_new_points
from variator.search.shop import WIDTH, Indices

_MOST_GENES = 100_000_000  # in a population: about 3 GB with its working copies


class PaperSearch:
    """The paper's hybrid algorithm or, without annealing, the MOEA of its section 4.2."""

    def __init__(self, problem: SearchProblem, anneals: bool) -> None:
        self._shop = problem.shop
        self._settings = problem.settings
        self._workers = problem.workers
        self._annealing_probability = problem.settings.annealing_probability if anneals else 0.0
        self._altered = altered_genes(problem.shop, problem.settings)
        self._cooling = cooling_of(problem.settings)

    def first_population(self, generation: Generation) -> Offspring:
        shop = self._shop
        if generation.size * (shop.operations + shop.machines * shop.jobs) > _MOST_GENES:
            raise InputError("the paper's chromosomes are too long for this shop; lower population, or use tuned")
        genes = random_genes(shop, generation.size, generation.rng)
        population, new_points = self._evaluated(genes, generation.archive)
        return Offspring(population, [new_points], evaluations=len(population))

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        rng = generation.rng
        genes = parents.genes[np.arange(generation.size) % len(parents)]
        cross(self._shop, genes, self._settings.crossover_probability, rng)
        for row in np.flatnonzero(rng.random(len(genes)) < self._settings.mutation_probability):
            mutate(self._shop, genes[row], self._altered, rng)
        population, new_points = self._evaluated(genes, generation.archive)

        def improve(row: int, own_rng: np.random.Generator) -> tuple[Front, int]:
            return self._anneal(population, row, generation.archive, own_rng)

        rows = np.flatnonzero(rng.random(len(genes)) < self._annealing_probability).tolist()
        annealed = self._workers.map_seeded(improve, rows, rng.spawn(len(rows)))
        return Offspring(
            population,
            new_points=[new_points, *(front for front, _ in annealed)],
            evaluations=len(population) + sum(evaluations for _, evaluations in annealed),
        )

    def _evaluated(self, genes: Indices, archive: Front) -> tuple[Population, Front]:
        """These rows of genes with their values, and the new points among them."""
        values = np.empty((len(genes), WIDTH), np.int64)
        new_points = empty_new_points(self._shop.operations, archive, len(genes))
        evaluate(self._shop, new_decoder(self._shop), genes, values, new_points)
        return Population(genes, values), collected(new_points)

    def _anneal(self, population: Population, row: int, archive: Front, rng: np.random.Generator) -> tuple[Front, int]:
        """Anneal one individual in place. Give the new points that it met, and the number of evaluations."""
        shop = self._shop
        annealer = new_annealer(shop, population.genes[row], population.values[row], self._altered)
        new_points = empty_new_points(shop.operations, archive, int(self._cooling.steps.sum()))
        evaluations = anneal(shop, annealer, self._cooling, new_points, rng, self._workers.halt)
        return collected(new_points), evaluations
