"""The default search. docs/tuned.md describes it."""

from variator.search.algorithm import Algorithm, Problem


def tuned(problem: Problem) -> Algorithm:
    """Tabu walks for the paper's kind of shop, where tails price a move, and annealing for any other."""
    if problem.settings.anneals(problem.instance):
        from variator.tuned.annealing.search import Annealing

        return Annealing(problem)
    from variator.tuned.search import Tuned

    return Tuned(problem)
