"""One run of a search, generation by generation. It knows nothing of PISA."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fjsp.bounds.ideal import lower_bounds
from fjsp.model.instance import Instance
from fjsp.model.objectives import useful_tardiness
from fjsp.results.proofs import relaxation_for, with_curves
from fjsp.results.result_file import write_result
from variator.evaluation.left_shift import Tidier
from variator.run.checkpoint import read_checkpoint, require_same_run, write_checkpoint
from variator.run.history import with_entry
from variator.run.observer import Observer
from variator.run.seeding import starting_front
from variator.run.state import RunCounts, RunState, columns_of, result_of
from variator.run.stopping import FINISHED, reason_to_stop, time_allowed
from variator.run.stopwatch import Clock
from variator.search.algorithm import Brood, Generation, Population, SearchProblem, algorithm_for
from variator.search.archive import merged, thinned
from variator.search.front import EMPTY_FRONT, Front
from variator.search.kernel_cache import complaints
from variator.search.shop import shop_of
from variator.search.workers import Halted, Workers
from variator.settings import Settings

_OVERRUN = 0.2  # seconds past the time limit at which a generation is abandoned


class Run:
    state: RunState

    def __init__(
        self, instance: Instance, settings: Settings, observer: Observer, interrupted: Callable[[], bool]
    ) -> None:
        self.instance, self.settings, self.observer, self.interrupted = instance, settings, observer, interrupted
        saved = self._saved_state()
        self._before = saved.progress if saved else RunCounts()
        self.clock = Clock(self._before.seconds, self._before.cpu_seconds, observer.compiling)
        self._may_halt = False  # without a first population there would be nothing to report
        self.workers = Workers(settings.threads or _cores(), self._must_halt)
        bounds = saved.bounds if saved else np.array(list(lower_bounds(instance).values()))
        self._useful_tardiness = useful_tardiness(instance)
        shop = shop_of(instance, settings.objective_names)
        self.algorithm = algorithm_for(SearchProblem(shop, bounds, settings, self.workers, instance))
        is_tidied = settings.algorithm == "tuned" and instance.has_open_work
        self._tidier = Tidier(instance, settings.objective_names) if is_tidied else None
        if saved:
            self.state = saved
        else:
            self._begin(bounds)
        self._may_halt = True
        self._checkpoint()
        self._report()

    def advance(self, parents: Population, survivors: Population) -> Population | None:
        """Make the next generation, or give None if the run is over."""
        state, progress = self.state, self.state.progress
        if reason := self._reason_to_stop():
            self._stop(reason)
            return None
        began = self.clock.seconds()
        number = progress.generations + 1
        size, stale = self.settings.offspring or 0, progress.generations - progress.improved_at
        generation = Generation(number, size, self._rng(number), state.archive, state.memory, stale)
        try:
            brood = self.algorithm.offspring(parents, generation)
        except Halted:
            self._stop("interrupted" if self.interrupted() else "time-limit")
            return None
        self._absorb(replace(state, survivors=survivors, progress=replace(progress, generations=number)), brood, began)
        if time.monotonic() - self._checkpointed_at >= self.settings.checkpoint_interval:
            self._checkpoint()
        self._report()
        return brood.population

    def finish(self) -> None:
        self.workers.close()
        self.clock.close()
        if not self.state.progress.stopped:
            self._stop("interrupted" if self.interrupted() else "stopped")
        self._checkpoint()
        self.observer.done(self.state.progress.stopped)
        if self.settings.outputfile:
            result = result_of(self.state, self.instance)
            result = with_curves(result, relaxation_for(self.instance, result.objectives))
            write_result(result, Path(self.settings.outputfile))

    def _saved_state(self) -> RunState | None:
        path = Path(self.settings.checkpoint or "")
        if not (self.settings.resume and path.is_file()):
            return None
        saved = read_checkpoint(path, self.instance)
        require_same_run(saved.settings, self.settings, path)
        progress = saved.progress
        # An unfinished run uses up its time limit. A finished one, or a new limit, starts the count afresh.
        if progress.stopped in FINISHED or self.settings.time_limit != saved.settings.time_limit:
            progress = replace(progress, limit_began=progress.seconds)
        return replace(saved, settings=self.settings, progress=replace(progress, stopped=""))

    def _begin(self, bounds: np.ndarray) -> None:
        seeds = merged(EMPTY_FRONT, [starting_front(self.instance, self.settings, self.observer.say)])
        began = self.clock.seconds()
        brood = self.algorithm.first_population(Generation(0, self.settings.population or 0, self._rng(0), seeds, {}))
        first = brood.population
        blank = RunState(
            settings=self.settings,
            progress=RunCounts(),
            survivors=Population(first.genes[:0], first.values[:0]),
            latest=first,
            archive=seeds,
            memory={},
            bounds=bounds,
            corner=first.values.max(axis=0),
            anchors=seeds.values,
        )
        self._absorb(blank, brood, began)

    def _absorb(self, state: RunState, brood: Brood, began: float) -> None:
        archive, progress, now = self._archive_with(state, brood), state.progress, self.clock.seconds()
        improved = not np.array_equal(archive.values, state.archive.values)
        progress = replace(
            progress,
            evaluations=progress.evaluations + brood.evaluations,
            improved_at=progress.generations if improved else progress.improved_at,
            seconds=now,
            search_seconds=progress.search_seconds + now - began,
            cpu_seconds=self.clock.cpu_seconds(),
        )
        state = replace(state, progress=progress, latest=brood.population, archive=archive, memory=brood.memory)
        self.state = replace(state, progress=replace(progress, history=with_entry(state, self.instance)))

    def _archive_with(self, state: RunState, brood: Brood) -> Front:
        archive = merged(state.archive, brood.finds)
        return thinned(archive, self.settings.archive_size or len(archive), state.anchors, self._useful_tardiness)

    def _rng(self, generation: int) -> np.random.Generator:
        return np.random.default_rng([self.settings.seed % 2**64, generation, 1])  # the 1: not the selector's stream

    def _seconds_used(self) -> float:
        return self.clock.seconds() - self.state.progress.limit_began

    def _reason_to_stop(self) -> str:
        return reason_to_stop(self.state, self._seconds_used(), self.instance)

    def _must_halt(self) -> bool:
        self.observer.beat()
        limit = time_allowed(self.settings, self.instance)
        return self._may_halt and (
            self.interrupted() or (limit is not None and self._seconds_used() > limit + _OVERRUN)
        )

    def _report(self) -> None:
        front = self.state.archive.values[:, columns_of(self.settings)] if self.settings.watched else None
        self.observer.progress(self.state.progress.history[-1], front)

    def _stop(self, reason: str) -> None:
        self.state = replace(self.state, progress=replace(self.state.progress, stopped=reason))

    def _checkpoint(self) -> None:
        tidy = self._tidier.tidied(self.state.archive) if self._tidier and self.state.progress.stopped else None
        self.state = replace(self.state, tidy=tidy)
        if self.settings.checkpoint:
            write_checkpoint(self.state, self.instance, Path(self.settings.checkpoint))
        self._checkpointed_at = time.monotonic()
        while complaints:
            self.observer.say(complaints.pop())


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
