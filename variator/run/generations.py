"""One run of a search, generation by generation. It knows nothing of PISA."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fjsp.bounds.ideal import lower_bounds
from fjsp.model.instance import Instance
from fjsp.model.scale import Integers
from fjsp.results.proofs import relaxation_for, with_curves
from fjsp.results.result_file import write_result
from fjsp.timing.objectives import leading_tardiness, useful_tardiness
from mohea_system.cores import usable_cores
from variator.run.algorithms import algorithm_for, left_shift_for
from variator.run.checkpoint import read_checkpoint, require_same_run, write_checkpoint
from variator.run.history import extended_history
from variator.run.observer import Observer
from variator.run.seeding import starting_front
from variator.run.state import RunCounts, RunState, result_of
from variator.run.stopping import FINISHED, reason_to_stop, time_allowed
from variator.run.stopwatch import Stopwatch
from variator.search.algorithm import Generation, Offspring, Population, SearchProblem
from variator.search.archive import merged, thinned
from variator.search.front import EMPTY_FRONT
from variator.search.kernel_cache import complaints
from variator.search.shop import shop_of
from variator.search.workers import Halted, Workers
from variator.settings import Settings

_OVERRUN = 0.2  # seconds past the time limit at which a generation is abandoned
_VARIATOR_STREAM = 1  # in every seed, so that the selector, which has the same seed, draws other numbers


class SearchRun:
    """Begins or resumes a run when it is made. Call `advance` until that gives None, and then `finish`."""

    state: RunState

    def __init__(
        self, instance: Instance, settings: Settings, observer: Observer, interrupted: Callable[[], bool]
    ) -> None:
        self.instance = instance
        self.settings = settings
        self._observer = observer
        self._interrupted = interrupted
        self._useful_tardiness = useful_tardiness(instance, leading_tardiness(settings.objective_names))
        saved = self._saved_state()
        so_far = saved.progress if saved else RunCounts()
        self._stopwatch = Stopwatch(so_far.seconds, so_far.cpu_seconds, observer.compiling)
        self._may_halt = False  # without a first population there would be nothing to report
        self._workers = Workers(settings.threads or usable_cores(), self._must_halt)
        bounds = saved.bounds if saved else np.array(list(lower_bounds(instance).values()))
        shop = shop_of(instance, settings.objective_names)
        problem = SearchProblem(shop, bounds, settings, self._workers, settings.searched(instance))
        self.algorithm = algorithm_for(problem)
        self._left_shift = left_shift_for(problem)
        self.state = saved or self._first_state(bounds)
        self._may_halt = True
        self._checkpoint()
        self._report()

    def advance(self, parents: Population, survivors: Population) -> Population | None:
        """Make the next generation, or give None if the run is over. `survivors` is the selector's archive."""
        state = self.state
        reason = reason_to_stop(state, self._seconds_used(), self.instance)
        if reason:
            self._stop(reason)
            return None
        began = self._stopwatch.seconds()
        number = state.progress.generations + 1
        generation = Generation(
            number=number,
            size=self.settings.offspring or 0,
            rng=self._rng(number),
            archive=state.archive,
            memory=state.memory,
            stagnation=state.progress.stagnation,
        )
        try:
            offspring = self.algorithm.offspring(parents, generation)
        except Halted:
            self._stop("interrupted" if self._interrupted() else "time-limit")
            return None
        state = replace(state, survivors=survivors, progress=replace(state.progress, generations=number))
        self.state = self._with_offspring(state, offspring, began)
        if time.monotonic() - self._checkpointed_at >= self.settings.checkpoint_interval:
            self._checkpoint()
        self._report()
        return offspring.population

    def finish(self) -> None:
        """Write the last checkpoint, and the result if the settings name a file for it."""
        self._workers.close()
        self._stopwatch.close()
        if not self.state.progress.stopped:
            self._stop("interrupted" if self._interrupted() else "stopped")
        self._checkpoint()
        self._observer.done(self.state.progress.stopped)
        if self.settings.outputfile:
            result = result_of(self.state, self.instance)
            result = with_curves(result, relaxation_for(self.instance, result.objectives))
            write_result(result, Path(self.settings.outputfile))

    def _saved_state(self) -> RunState | None:
        """The checkpoint's state, ready to go on, if the run is to resume and has one."""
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

    def _first_state(self, bounds: Integers) -> RunState:
        """The state after generation 0."""
        seeds = merged(EMPTY_FRONT, [starting_front(self.instance, self.settings, self._observer.say)])
        began = self._stopwatch.seconds()
        generation = Generation(0, self.settings.population or 0, self._rng(0), archive=seeds, memory={})
        offspring = self.algorithm.first_population(generation)
        population = offspring.population
        before = RunState(
            settings=self.settings,
            progress=RunCounts(),
            survivors=population.take(slice(0)),
            latest=population,
            archive=seeds,
            memory={},
            bounds=bounds,
            corner=population.values.max(axis=0),
            anchors=seeds.values,
        )
        return self._with_offspring(before, offspring, began)

    def _with_offspring(self, state: RunState, offspring: Offspring, began: float) -> RunState:
        """A state after a generation that began at this reading of the stopwatch."""
        archive = merged(state.archive, offspring.new_points)
        archive = thinned(archive, self.settings.archive_size or len(archive), state.anchors, self._useful_tardiness)
        has_improved = not np.array_equal(archive.values, state.archive.values)
        now = self._stopwatch.seconds()
        before = state.progress
        progress = replace(
            before,
            evaluations=before.evaluations + offspring.evaluations,
            improved_at=before.generations if has_improved else before.improved_at,
            seconds=now,
            search_seconds=before.search_seconds + now - began,
            cpu_seconds=self._stopwatch.cpu_seconds(),
        )
        state = replace(state, progress=progress, latest=offspring.population, archive=archive, memory=offspring.memory)
        return replace(state, progress=replace(progress, history=extended_history(state, self.instance)))

    def _rng(self, generation: int) -> np.random.Generator:
        """Each generation has a generator of its own, so that a checkpoint need not store one."""
        return np.random.default_rng([self.settings.seed % 2**64, generation, _VARIATOR_STREAM])

    def _seconds_used(self) -> float:
        """The seconds since the present time limit was set."""
        return self._stopwatch.seconds() - self.state.progress.limit_began

    def _must_halt(self) -> bool:
        """Whether to abandon the generation in hand. The workers keep asking, so it also gives a sign of life."""
        self._observer.beat()
        if not self._may_halt:
            return False
        limit = time_allowed(self.settings, self.instance)
        is_overdue = limit is not None and self._seconds_used() > limit + _OVERRUN
        return self._interrupted() or is_overdue

    def _report(self) -> None:
        front = self.state.archive.values[:, self.settings.objective_columns] if self.settings.watched else None
        self._observer.progress(self.state.progress.history[-1], front)

    def _stop(self, reason: str) -> None:
        self.state = replace(self.state, progress=replace(self.state.progress, stopped=reason))

    def _checkpoint(self) -> None:
        """Save the state. Once the run has stopped, that includes its plans shifted left."""
        shifted = None
        if self._left_shift and self.state.progress.stopped:
            shifted = self._left_shift(self.state.archive)
        self.state = replace(self.state, shifted=shifted)
        if self.settings.checkpoint:
            write_checkpoint(self.state, self.instance, Path(self.settings.checkpoint))
        self._checkpointed_at = time.monotonic()
        while complaints:
            self._observer.say(complaints.pop())
