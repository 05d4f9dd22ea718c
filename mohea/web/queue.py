"""Solves, one after another, for as long as a page is open."""

import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any

from fjsp.errors import InputError
from mohea.report.charts.front_plot import Curve
from mohea.solving.errors import Interrupted, RunError
from mohea.solving.folder import CHECKPOINT
from mohea.solving.pair import Listener
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from mohea.web.runs import inputs_of
from variator.run.stopping import time_allowed
from variator.settings import Settings

ABSENCE_SECONDS = 8.0  # every open page asks more than once a second


class Job(Listener):
    """Its fields are written by the queue's thread and read by the requests'."""

    wants_front = True

    def __init__(self, folder: Path) -> None:
        self.folder, self.is_over = folder, False
        self.message = self.failure = ""
        self.seconds, self.limit = 0.0, 0.0
        self.curve: Curve | None = None
        self._first_seconds: float | None = None

    def run(self) -> None:
        inputs, is_resumed = inputs_of(self.folder), (self.folder / CHECKPOINT).exists()
        choices, self.message = inputs.choices, "reading the shop"
        recorded = reading_for({}, None, self.folder if is_resumed else None)
        self._instance = inputs.instance({"start": recorded["start"]} if "start" in recorded else {})
        options = {"objectives": choices.objectives or None, "time_limit": choices.time_limit or None}
        carry_out(Request(self._instance, options, out=self.folder, resume=is_resumed), self)

    def begin(self, settings: Settings) -> None:
        self._objectives, self.limit = settings.objective_names, time_allowed(settings, self._instance) or 0
        self.message = "starting"

    def say(self, message: str) -> None:
        self.message = message

    def front(self, ticks: list[list[int]]) -> None:
        self.curve = Curve("", self._instance, dict(zip(self._objectives, zip(*ticks, strict=True), strict=True)))

    def progress(self, entry: Mapping[str, Any]) -> None:
        self._first_seconds = entry["seconds"] if self._first_seconds is None else self._first_seconds
        self.seconds, self.message = entry["seconds"] - self._first_seconds, ""


class Queue:
    def __init__(self) -> None:
        self.jobs: dict[str, Job] = {}  # by run, the oldest first
        self._waiting: SimpleQueue[Job | None] = SimpleQueue()
        self._seen_at, self._lock, self._is_closed = time.monotonic(), Lock(), False
        self._running: Job | None = None
        self._worker = Thread(target=self._work, daemon=True)
        self._worker.start()
        Thread(target=self._watch_for_absence, daemon=True).start()

    def note_presence(self) -> None:
        self._seen_at = time.monotonic()

    @property
    def active(self) -> list[str]:
        with self._lock:
            return [name for name, job in self.jobs.items() if not job.is_over]

    def add(self, folder: Path) -> None:
        with self._lock:
            if (known := self.jobs.get(folder.name)) is None or known.is_over:
                self.jobs.pop(folder.name, None)
                self._waiting.put(self.jobs.setdefault(folder.name, Job(folder)))

    def stop(self, name: str) -> None:
        """A running one keeps its front so far. A waiting one can be started again."""
        with self._lock:
            if job := self.jobs.get(name):
                job.wants_to_stop = True
                job.is_over |= job is not self._running

    def close(self) -> None:
        self._is_closed = True
        for name in self.active:
            self.stop(name)
        self._waiting.put(None)
        self._worker.join()

    def _work(self) -> None:
        while job := self._waiting.get():
            with self._lock:
                self._running = None if job.is_over else job
            try:
                if self._running:
                    job.run()
            except Interrupted:  # stopped before there was a front
                pass
            except (InputError, RunError, OSError) as error:
                job.failure = str(error)
            except Exception as error:  # the next run deserves its turn
                traceback.print_exc()
                job.failure = f"mohea failed: {error!r}"
            job.is_over, job.curve = True, None

    def _watch_for_absence(self) -> None:
        while not self._is_closed:
            time.sleep(0.25)
            for name in self.active if time.monotonic() - self._seen_at > ABSENCE_SECONDS else ():
                self.stop(name)
