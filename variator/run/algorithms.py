"""Making the algorithm that the settings name.

Each is imported only when it is needed, since loading kernels takes time that a short run would feel.
"""

from collections.abc import Callable

from variator.engines import ANNEALING, CREWS
from variator.search.algorithm import Algorithm, SearchProblem
from variator.search.front import Front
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
    engine = problem.settings.engine_for(problem.instance)
    if engine is CREWS:
        from variator.tuned.crews.search import CrewSearch

        return CrewSearch(problem)
    if engine is ANNEALING:
        from variator.tuned.annealing.search import AnnealingSearch

        return AnnealingSearch(problem)
    from variator.tuned.tabu.search import TabuSearch

    return TabuSearch(problem)


def left_shift_for(problem: SearchProblem) -> Callable[[Front], Front] | None:
    """What shifts the plans that a run gives out. Only the tuned search has that."""
    if not (problem.settings.is_tuned and problem.instance.has_open_work):
        return None
    if problem.settings.engine_for(problem.instance) is CREWS:
        from variator.evaluation.crews.compiled_shop import CompiledCrewShop
        from variator.evaluation.crews.left_shift import CrewLeftShift

        return CrewLeftShift(CompiledCrewShop(problem.instance, problem.settings.objective_names)).shifted
    from variator.evaluation.compiled_shop import compiled_for
    from variator.evaluation.left_shift import LeftShift

    return LeftShift(compiled_for(problem)).shifted
