"""The server's solves, which run one after another for as long as a page is open."""

import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from mohea.report.charts.front_plot import FrontSeries
from mohea.solving.errors import Interrupted, RunError
from mohea.solving.folder import CHECKPOINT
from mohea.solving.listener import Listener
from mohea.solving.recorded import reading_for
from mohea.solving.request import Request
from mohea.solving.session import carry_out
from mohea.web.runs import inputs_of
from variator.run.stopping import time_allowed
from variator.settings import Settings

_ABSENCE_SECONDS = 8.0  # without a request, after which all runs stop; an open page asks more than once a second
_ABSENCE_POLL_SECONDS = 0.25  # how often that is looked at


class QueuedRun(Listener):
    """One solve of the page. The queue's thread writes its fields, and the requests' threads read them."""

    wants_front = True

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.is_over = False
        self.is_abandoned = False  # it is being stopped, and nobody wants its result
        self.message = ""  # what it is doing, until there is progress to show
        self.failure = ""  # the message, if it has failed
        self.seconds = 0.0  # of search since it was started or resumed
        self.time_limit = 0.0  # in seconds; 0 until it is known
        self.curve: FrontSeries | None = None  # the front so far
        self._first_seconds: float | None = None  # the run's clock at its first report; a resumed run's is far on

    def solve(self) -> None:
        """Solve the inputs in the run's folder, or go on from its checkpoint if it has one."""
        inputs = inputs_of(self.folder)
        is_resumed = (self.folder / CHECKPOINT).exists()
        self.message = "reading the shop"
        recorded = reading_for({}, config=None, resumed=self.folder if is_resumed else None)
        self._instance = inputs.instance(recorded.get("start"), as_0_2=bool(recorded.get("as_0_2")))
        options = inputs.run_options(self._instance)
        carry_out(Request(self._instance, options, out=self.folder, resume=is_resumed), listener=self)

    def begin(self, settings: Settings, instance: Instance) -> None:
        self._instance = instance
        self._objectives = settings.objective_names
        self.time_limit = time_allowed(settings, self._instance) or 0
        self.message = "starting"

    def say(self, message: str) -> None:
        self.message = message

    def compiling(self, share_done: float, seconds: float) -> None:
        how_far = f"about {share_done:.0%} done" if share_done else f"{seconds:.0f} s so far"
        self.message = f"compiling the search for this kind of shop, just this once: {how_far}"

    def front(self, ticks: list[list[int]]) -> None:
        ticks_by_objective = zip(*ticks, strict=True)
        self.curve = FrontSeries("", self._instance, dict(zip(self._objectives, ticks_by_objective, strict=True)))

    def progress(self, entry: Mapping[str, Any]) -> None:
        if self.is_abandoned:  # checking and saving a large shop's front would hold up the requests for seconds
            raise Interrupted(None)
        if self._first_seconds is None:
            self._first_seconds = entry["seconds"]
        self.seconds = entry["seconds"] - self._first_seconds
        self.message = ""


class RunQueue:
    """The runs since the server started. One thread solves them in turn, and another stops them if no page is open."""

    def __init__(self) -> None:
        self._runs: dict[str, QueuedRun] = {}  # by the name of their folder, the oldest first
        self._waiting: SimpleQueue[QueuedRun | None] = SimpleQueue()  # None ends the worker
        self._running: QueuedRun | None = None
        self._lock = Lock()
        self._last_request = time.monotonic()
        self._is_closed = False
        self._worker = Thread(target=self._work, daemon=True)
        self._worker.start()
        Thread(target=self._stop_when_absent, daemon=True).start()

    @property
    def active(self) -> list[str]:
        """The names of the runs that are not over, in their turn: the first is the one being solved."""
        with self._lock:
            return [name for name, run in self._runs.items() if not run.is_over]

    def get(self, name: str) -> QueuedRun | None:
        return self._runs.get(name)

    def note_presence(self) -> None:
        """Record that a page is still open."""
        self._last_request = time.monotonic()

    def add(self, folder: Path) -> None:
        """Put a run at the end of the queue, unless it is waiting or running already."""
        with self._lock:
            known = self._runs.get(folder.name)
            if known and not known.is_over:
                return
            run = QueuedRun(folder)
            self._runs.pop(folder.name, None)  # so that the name moves to the end
            self._runs[folder.name] = run
            self._waiting.put(run)

    def forget(self, name: str) -> None:
        """Let go of a run that is over, and of its shop."""
        with self._lock:
            self._runs.pop(name, None)

    def stop(self, name: str) -> None:
        """Stop a run. A running one keeps its front so far, and a waiting one can be started again."""
        with self._lock:
            run = self._runs.get(name)
            if run is None:
                return
            run.wants_to_stop = True
            if run is not self._running:  # the running one is over only when its result is saved
                run.is_over = True

    def abandon(self, name: str) -> None:
        """Stop a run whose front is of no more use."""
        run = self._runs.get(name)
        if run:
            run.is_abandoned = True
            self.stop(name)

    def close(self) -> None:
        """Stop every run, and wait until the running one has saved its result."""
        self._is_closed = True
        self._stop_all()
        self._waiting.put(None)
        self._worker.join()

    def _stop_all(self) -> None:
        for name in self.active:
            self.stop(name)

    def _work(self) -> None:
        for run in iter(self._waiting.get, None):
            with self._lock:
                if run.is_over:  # it was stopped while it waited
                    continue
                self._running = run
            run.failure = _solve_and_explain(run)
            run.is_over = True
            run.curve = None  # which would keep the whole shop in memory

    def _stop_when_absent(self) -> None:
        while not self._is_closed:
            time.sleep(_ABSENCE_POLL_SECONDS)
            if time.monotonic() - self._last_request > _ABSENCE_SECONDS:
                self._stop_all()


def _solve_and_explain(run: QueuedRun) -> str:
    """Solve a run, and return why it failed, or an empty text. No error gets out, so the next run has its turn."""
    try:
        run.solve()
    except Interrupted:  # it was abandoned, or stopped before there was a front
        return ""
    except (InputError, RunError, OSError) as error:
        return str(error)
    except Exception as error:
        traceback.print_exc()
        return f"mohea failed: {error!r}"
    return ""
