"""A run between two generations: all that is needed to report it or to resume it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.results.proofs import undominated
from fjsp.results.result import OFFERS, Point, RunResult, point_of
from variator.search.algorithm import Memory, Population
from variator.search.front import Front
from variator.settings import Settings
from variator.tuned.variation import whole_solution_of

# A result leaves these out: they say where and how a run was started, and not what it did.
_PRIVATE_SETTINGS = (
    "version",
    "instance",
    "algorithm_folder",
    "outputfile",
    "checkpoint",
    "resume",
    "supervised",
    "watched",
)


@dataclass(frozen=True, kw_only=True)
class RunCounts:
    """How far a run has come. A checkpoint stores these fields under their names."""

    generations: int = 0  # of offspring
    evaluations: int = 0
    improved_at: int = 0  # the last generation that changed the archive
    seconds: float = 0  # on the stopwatch
    search_seconds: float = 0  # of those, spent making offspring
    cpu_seconds: float = 0
    limit_began: float = 0  # the stopwatch's reading when the present time limit was set
    stopped: str = ""  # why it ended; empty while it runs
    history: Sequence[Mapping[str, Any]] = ()

    @property
    def stagnation(self) -> int:
        """Generations since the archive last changed."""
        return self.generations - self.improved_at


@dataclass(frozen=True, kw_only=True)
class RunState:
    """What a checkpoint holds."""

    settings: Settings
    progress: RunCounts
    survivors: Population  # the selector's archive, in its order, before it has seen `latest`
    latest: Population  # the last generation's individuals
    archive: Front
    memory: Memory
    bounds: Integers  # a lower bound for every objective
    corner: Integers  # the first population's worst values, from which the history's hypervolume is measured
    anchors: Integers  # the values of the schedules that the run started from
    shifted: Front | None = None  # the archive after the left shift, to give out once the run has stopped


def result_of(state: RunState, instance: Instance) -> RunResult:
    """What a run has to show in this state."""
    settings = state.settings
    progress = state.progress
    return RunResult(
        instance,
        settings.objective_names,
        _points_of(state.shifted or state.archive, settings, instance),
        tuple(state.bounds[settings.objective_columns].tolist()),
        seed=settings.seed,
        settings=_public_settings(settings),
        counts={
            "generations": progress.generations,
            "evaluations": progress.evaluations,
            "seconds": round(progress.seconds, 3),
            "search_seconds": round(progress.search_seconds, 3),
            "cpu_seconds": round(progress.cpu_seconds, 3),
        },
        history=progress.history,
        stopped=progress.stopped or "interrupted",
        offers=_offers_of(state, instance),
    )


def _points_of(front: Front, settings: Settings, instance: Instance) -> list[Point]:
    """A front's points, sorted by the run's objectives in their given order."""
    objectives = settings.objective_names
    points = []
    for ticks, solution in zip(front.values[:, settings.objective_columns].tolist(), front.solutions, strict=True):
        points.append(Point(solution.schedule(instance), objectives, tuple(ticks)))
    if "padded-tardiness" in objectives and (instance.option_time == 0).any():
        # Starts do not show the order of operations of time 0 at one moment, and the padded form depends on it.
        return undominated([point_of(point.schedule, objectives) for point in points])
    return sorted(points, key=lambda point: point.ticks)


def _offers_of(state: RunState, instance: Instance) -> dict[str, Point]:
    """The plans that the tuned search of a replan keeps in its memory."""
    if not state.settings.is_tuned:
        return {}
    return {
        name: point_of(
            whole_solution_of(state.memory[name], len(instance.operations)).schedule(instance),
            state.settings.objective_names,
        )
        for name in OFFERS
        if name in state.memory
    }


def _public_settings(settings: Settings) -> dict[str, Any]:
    """The keys that are set and had an effect, as JSON holds them."""
    return {
        key: list(value) if isinstance(value, tuple) else value
        for key, value in asdict(settings).items()
        if value not in (None, ()) and key not in _PRIVATE_SETTINGS and settings.uses(key)
    }
