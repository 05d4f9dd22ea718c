"""When a run ends."""

from fjsp.model.instance import Instance
from variator.run.state import RunState
from variator.settings import PAPER_GENERATIONS, Settings

# The reasons for which a run has done what was asked of it, and was not cut short.
FINISHED = ("generations", "evaluations", "time-limit", "settled", "optimal")

_USUAL_SECONDS = 10  # for the tuned search, if no limit is given
_MOST_SECONDS = 60  # for the largest shops
_OPERATIONS_A_SECOND = 35  # the annealing gets a second for so many operations
_PATIENCE = 40  # a front has not settled before so many generations without a change


def time_allowed(settings: Settings, instance: Instance) -> float | None:
    """The run's time limit in seconds, given or by default."""
    if not settings.is_tuned or settings.has_limit:
        return settings.time_limit
    # Annealing a large shop from nothing takes longer. A replan has a good plan to start from.
    if settings.anneals(instance) and not instance.progress:
        needed = round(len(instance.operations) / _OPERATIONS_A_SECOND)
        return min(max(_USUAL_SECONDS, needed), _MOST_SECONDS)
    return _USUAL_SECONDS


def generations_allowed(settings: Settings) -> int | None:
    """The run's limit on generations, given or by default."""
    if settings.is_tuned or settings.has_limit:
        return settings.maxgen
    return PAPER_GENERATIONS


def reason_to_stop(state: RunState, seconds: float, instance: Instance) -> str:
    """Why the run ends here, or "" if it goes on. `seconds` counts from when the time limit was set."""
    settings = state.settings
    generations = generations_allowed(settings)
    if generations is not None and state.progress.generations >= generations:
        return "generations"
    if settings.max_evaluations is not None and state.progress.evaluations >= settings.max_evaluations:
        return "evaluations"
    if settings.is_tuned and generations is None:
        if _is_optimal(state, instance):
            return "optimal"
        if not settings.has_limit and _has_settled(state, instance):
            return "settled"
    time_limit = time_allowed(settings, instance)
    if time_limit is not None and seconds >= time_limit:
        return "time-limit"
    return ""


def _is_optimal(state: RunState, instance: Instance) -> bool:
    """Whether there is nothing to decide, or one schedule meets every lower bound."""
    if not instance.has_open_work:
        return True
    columns = state.settings.objective_columns
    if (state.archive.values[0, columns] > state.bounds[columns]).any():
        return False
    if not instance.progress:
        return True
    # In a replan, the first optimal schedule need not be the one that is nearest to the old plan.
    changes_nothing = state.archive.distances[0] <= 0
    return changes_nothing or state.progress.stagnation >= _PATIENCE


def _has_settled(state: RunState, instance: Instance) -> bool:
    """Whether the front has stood still for long, measured by the shop's size and by the time that it took to find."""
    patience = max(_PATIENCE, len(instance.operations) ** 2 // 2, 2 * state.progress.improved_at)
    return state.progress.stagnation >= patience
