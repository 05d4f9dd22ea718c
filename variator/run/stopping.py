"""When a run ends."""

from fjsp.model.instance import Instance
from variator.run.state import RunState, columns_of
from variator.settings import PAPER_GENERATIONS, Settings

FINISHED = ("generations", "evaluations", "time-limit", "settled", "optimal")
_USUAL_SECONDS, _MOST_SECONDS, _OPERATIONS_A_SECOND = 10, 60, 35
_PATIENCE = 40  # generations, at least


def time_allowed(settings: Settings, instance: Instance) -> float | None:
    """Annealing a large shop from nothing takes longer. A replan has a good plan to start from."""
    if settings.algorithm != "tuned" or settings.has_limit:
        return settings.time_limit
    needed = round(len(instance.operations) / _OPERATIONS_A_SECOND) * (
        settings.anneals(instance) and not instance.progress
    )
    return min(max(_USUAL_SECONDS, needed), _MOST_SECONDS)


def generations_allowed(settings: Settings) -> int | None:
    return PAPER_GENERATIONS if settings.algorithm != "tuned" and not settings.has_limit else settings.maxgen


def reason_to_stop(state: RunState, seconds: float, instance: Instance) -> str:
    """Why the run ends here, or "" if it goes on. `seconds` counts from when the time limit was set."""
    settings, progress = state.settings, state.progress
    generations, time_limit = generations_allowed(settings), time_allowed(settings, instance)
    if generations is not None and progress.generations >= generations:
        return "generations"
    if settings.max_evaluations is not None and progress.evaluations >= settings.max_evaluations:
        return "evaluations"
    if settings.algorithm == "tuned" and generations is None:
        columns = columns_of(settings)
        if not instance.has_open_work or (_is_at_bounds(state, columns) and _has_tried_to_keep(state, instance)):
            return "optimal"
        patience = max(_PATIENCE, len(instance.operations) ** 2 // 2, 2 * progress.improved_at)
        if not settings.has_limit and progress.generations - progress.improved_at >= patience:
            return "settled"
    return "time-limit" if time_limit is not None and seconds >= time_limit else ""


def _is_at_bounds(state: RunState, columns: list[int]) -> bool:
    return bool((state.archive.values[0, columns] <= state.bounds[columns]).all())


def _has_tried_to_keep(state: RunState, instance: Instance) -> bool:
    """In a replan, the first optimal schedule need not be the one that is nearest to the old plan."""
    waited = state.progress.generations - state.progress.improved_at
    return not instance.progress or state.archive.distances[0] <= 0 or waited >= _PATIENCE
