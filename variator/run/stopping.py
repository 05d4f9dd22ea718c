"""When a run ends."""

from variator.run.state import State, columns_of
from variator.settings import DEFAULT_SECONDS, PAPER_GENERATIONS, Settings

FINISHED = ("generations", "evaluations", "time-limit", "settled", "optimal")


def time_allowed(settings: Settings) -> float | None:
    return DEFAULT_SECONDS if settings.algorithm == "tuned" and not settings.has_limit else settings.time_limit


def generations_allowed(settings: Settings) -> int | None:
    return PAPER_GENERATIONS if settings.algorithm != "tuned" and not settings.has_limit else settings.maxgen


def reason_to_stop(state: State, seconds: float, operations: int) -> str:
    """Why the run ends here, or "" if it goes on. `seconds` counts from when the time limit was set."""
    settings, progress = state.settings, state.progress
    generations, time_limit = generations_allowed(settings), time_allowed(settings)
    if generations is not None and progress.generations >= generations:
        return "generations"
    if settings.max_evaluations is not None and progress.evaluations >= settings.max_evaluations:
        return "evaluations"
    if settings.algorithm == "tuned" and generations is None:
        columns = columns_of(settings)
        if (state.archive.values[0, columns] <= state.bounds[columns]).all():
            return "optimal"
        patience = max(40, operations**2 // 2, 2 * progress.improved_at)
        if not settings.has_limit and progress.generations - progress.improved_at >= patience:
            return "settled"
    return "time-limit" if time_limit is not None and seconds >= time_limit else ""
