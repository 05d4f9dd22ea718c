"""Showing a run's front to a caller while it grows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fjsp.model.instance import Instance
from fjsp.model.objectives import scale_of
from fjsp.model.scale import Number
from mohea.solving.pair import Listener
from variator.settings import Settings


@dataclass(frozen=True)
class Progress:
    """How a run stands. `front` has the values of each point, sorted."""

    generation: int
    evaluations: int
    seconds: float
    objectives: tuple[str, ...]
    front: list[tuple[Number, ...]]


class Watcher(Listener):
    wants_front = True

    def __init__(self, instance: Instance, on_progress: Callable[[Progress], object]) -> None:
        self._instance, self._on_progress = instance, on_progress
        self._front: list[tuple[Number, ...]] = []
        self._generation = -1

    def begin(self, settings: Settings) -> None:
        self._objectives = settings.objective_names

    def front(self, ticks: list[list[int]]) -> None:
        numbers = [scale_of(self._instance, name).number for name in self._objectives]
        self._front = [tuple(number(each) for number, each in zip(numbers, point, strict=True)) for point in ticks]

    def progress(self, entry: Mapping[str, Any]) -> None:
        if entry["generation"] != self._generation and not self.wants_to_stop:
            self._generation = entry["generation"]
            counts = (entry["generation"], entry["evaluations"], entry["seconds"])
            answer = self._on_progress(Progress(*counts, self._objectives, list(self._front)))
            self.wants_to_stop = answer is True or answer is np.True_  # not any count, such as that of a write()
