"""The tuned search for a replan in which all work is fixed."""

from variator.search.algorithm import Generation, Offspring, Population


class NothingLeft:
    """There is one schedule, and it is in the archive from the start. Every individual is a copy of its values."""

    def first_population(self, generation: Generation) -> Offspring:
        values = generation.archive.values[[0] * generation.size]
        return Offspring(Population(genes=values, values=values), new_points=[], evaluations=0)

    def offspring(self, parents: Population, generation: Generation) -> Offspring:
        return self.first_population(generation)
