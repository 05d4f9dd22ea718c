"""Showing a run's front to a caller's `on_progress` while it grows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.timing.objectives import scale_of
from mohea.solving.listener import Listener
from variator.settings import Settings


@dataclass(frozen=True)
class Progress:
    """How a run stands. `front` has the values of each point, sorted."""

    generation: int
    evaluations: int
    seconds: float
    objectives: tuple[str, ...]
    front: list[tuple[Number, ...]]


class CallbackListener(Listener):
    """A listener that calls `on_progress` once for each generation that it hears of, until that returns True."""

    wants_front = True

    def __init__(self, instance: Instance, on_progress: Callable[[Progress], object]) -> None:
        self._instance = instance
        self._on_progress = on_progress
        self._front: list[tuple[Number, ...]] = []
        self._last_generation: int | None = None

    def begin(self, settings: Settings, instance: Instance) -> None:
        self._instance = instance
        self._objectives = settings.objective_names
        self._scales = [scale_of(self._instance, objective) for objective in self._objectives]

    def front(self, ticks: list[list[int]]) -> None:
        self._front = [self._values(point) for point in ticks]

    def progress(self, entry: Mapping[str, Any]) -> None:
        if self.wants_to_stop or entry["generation"] == self._last_generation:
            return
        self._last_generation = entry["generation"]
        progress = Progress(
            generation=entry["generation"],
            evaluations=entry["evaluations"],
            seconds=entry["seconds"],
            objectives=self._objectives,
            front=list(self._front),
        )
        answer = self._on_progress(progress)
        # Only True itself stops the run, since a callback may happen to return a count, as write() does.
        self.wants_to_stop = answer is True or answer is np.True_

    def _values(self, point: list[int]) -> tuple[Number, ...]:
        return tuple(scale.number(ticks) for scale, ticks in zip(self._scales, point, strict=True))
