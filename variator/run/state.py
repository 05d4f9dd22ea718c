"""A run between two generations: all that is needed to report it or to carry it on."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point, RunResult
from variator.search.algorithm import Population
from variator.search.front import Front
from variator.settings import Settings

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
    generations: int = 0
    evaluations: int = 0
    improved_at: int = 0  # the last generation that changed the archive
    seconds: float = 0  # on the time limit's clock
    search_seconds: float = 0  # of those, spent making offspring
    cpu_seconds: float = 0
    limit_began: float = 0  # the clock's reading when the present time limit was set
    stopped: str = ""
    history: Sequence[Mapping[str, Any]] = ()


@dataclass(frozen=True, kw_only=True)
class RunState:
    settings: Settings
    progress: RunCounts
    survivors: Population  # the selector's archive, in its order, before it has seen `latest`
    latest: Population
    archive: Front
    memory: Mapping[str, NDArray[Any]]
    bounds: Integers  # for every objective
    corner: Integers  # the first population's worst values, from which the history's hypervolume is measured
    anchors: Integers  # the values of the schedules that the run started from
    tidy: Front | None = None  # what to give out in place of the archive, once the run has stopped


def columns_of(settings: Settings) -> list[int]:
    """Where the run's objectives stand among all."""
    return [OBJECTIVES.index(name) for name in settings.objective_names]


def result_of(state: RunState, instance: Instance) -> RunResult:
    settings, progress = state.settings, state.progress
    objectives, columns = settings.objective_names, columns_of(settings)
    front = state.tidy or state.archive
    plans = [
        Point(Schedule(instance, instance.option_machine[option], np.asarray(start)), objectives, tuple(ticks))
        for ticks, (option, start, _) in zip(front.values[:, columns].tolist(), front.solutions, strict=True)
    ]
    times = {key: round(getattr(progress, key), 3) for key in ("seconds", "search_seconds", "cpu_seconds")}
    return RunResult(
        instance,
        objectives,
        sorted(plans, key=lambda plan: plan.ticks),
        tuple(state.bounds[columns].tolist()),
        seed=settings.seed,
        settings={
            key: list(value) if isinstance(value, tuple) else value
            for key, value in asdict(settings).items()
            if value not in (None, ()) and key not in _PRIVATE_SETTINGS and settings.uses(key)
        },
        counts={"generations": progress.generations, "evaluations": progress.evaluations, **times},
        history=progress.history,
        stopped=progress.stopped or "interrupted",
    )
