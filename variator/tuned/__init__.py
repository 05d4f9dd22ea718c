"""The default search. docs/tuned.md describes it."""

from variator.search.algorithm import Algorithm, Brood, Generation, Population, SearchProblem


def tuned(problem: SearchProblem) -> Algorithm:
    """Tabu walks for the paper's kind of shop, where tails price a move, and annealing for any other."""
    if not problem.instance.has_open_work:
        return _NothingLeft()
    if problem.settings.anneals(problem.instance):
        from variator.tuned.annealing.search import Annealing

        return Annealing(problem)
    from variator.tuned.tabu.search import Tuned

    return Tuned(problem)


class _NothingLeft:
    """For a replan in which all work is fixed. Its one schedule is in the archive from the start."""

    def first_population(self, generation: Generation) -> Brood:
        values = generation.archive.values[[0] * generation.size]
        return Brood(Population(values, values), [], 0)

    def offspring(self, parents: Population, generation: Generation) -> Brood:
        return self.first_population(generation)
