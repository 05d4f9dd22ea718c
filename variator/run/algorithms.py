"""Making the algorithm that the settings name.

Each is imported only when it is needed, since loading kernels takes time that a short run would feel.
"""

from variator.engines import ANNEALING
from variator.search.algorithm import Algorithm, SearchProblem
from variator.tuned.nothing_left import NothingLeft


def algorithm_for(problem: SearchProblem) -> Algorithm:
    match problem.settings.algorithm:
        case "tuned":
            return _tuned(problem)
        case "paper" | "paper-moea":
            from variator.paper.search import PaperSearch

            return PaperSearch(problem, anneals=problem.settings.algorithm == "paper")
        case "habc":
            from variator.rivals.habc import Habc

            return Habc(problem)
        case "mpica":
            from variator.rivals.mpica import Mpica

            return Mpica(problem)
        case _:
            from variator.custom.adapter import OwnAlgorithmAdapter

            return OwnAlgorithmAdapter(problem)


def _tuned(problem: SearchProblem) -> Algorithm:
    """Tabu walks where heads and tails can price a move, and annealing on any other shop."""
    if not problem.instance.has_open_work:
        return NothingLeft()
    if problem.settings.engine_for(problem.instance) is ANNEALING:
        from variator.tuned.annealing.search import AnnealingSearch

        return AnnealingSearch(problem)
    from variator.tuned.tabu.search import TabuSearch

    return TabuSearch(problem)
