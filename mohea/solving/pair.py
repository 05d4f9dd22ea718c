"""Running the variator and the selector, and finding out who did what when it goes wrong."""

import json
import math
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import instance_to_json
from mohea.solving.processes import Child, Workspace
from mohea.solving.selector import Selector
from pisa_protocol.parameters import format_parameters
from variator.run.stopping import FINISHED
from variator.settings import Settings

# ETH's programs cut paths at a space and at 124 characters, so all names are short and relative.
_BASE_AND_POLL = ("PISA_", "0.01")
_STOP_SECONDS = 1.2  # for the variator's last checkpoint after Ctrl-C, and for the selector to leave
_QUIET_START_SECONDS = 300.0  # importing and compiling give few signs of life


class Listener:
    """Hears how a run is going. This one passes messages to stderr."""

    wants_front = False
    wants_to_stop = False

    def begin(self, settings: Settings) -> None:
        pass

    def say(self, message: str) -> None:
        print(f"mohea: {message}", file=sys.stderr)

    def front(self, ticks: list[list[int]]) -> None:
        pass

    def progress(self, entry: Mapping[str, Any]) -> None:
        pass


class Failure(NamedTuple):
    message: str
    is_at_first_turn: bool = False  # of an outside selector


class Pair:
    def __init__(self, workspace: Workspace, settings: Settings, listener: Listener) -> None:
        self.workspace, self.settings, self.listener = workspace, settings, listener
        self.has_checkpoint = False
        self._selector: Child | None = None
        self._selector_left_early = False
        self._asked_to_stop = False
        self._done = ""
        self._error: Mapping[str, str] = {}
        self._unread = b""
        self._patient = True
        self._generations: set[int] = set()  # those that the variator has reported
        self._heard_at = time.monotonic()

    def start(
        self, instance: Instance, selector: Selector | None, checkpoint: Path, lock: int | None, log: Path | None
    ) -> None:
        self._is_outside = selector is not None and not selector.is_built_in
        settings = replace(self.settings, instance="instance.json", checkpoint=str(checkpoint), supervised=True)
        settings = replace(settings, watched=self.listener.wants_front)
        self._write("instance.json", json.dumps(instance_to_json(instance)))
        self._write("variator_param", format_parameters(asdict(settings)))
        sizes = {"alpha": settings.population, "mu": settings.offspring, "lambda": settings.offspring}
        self._write("PISA_cfg", format_parameters(sizes | {"dim": len(settings.objective_names)}))
        command = (sys.executable, "-m", "variator", "variator_param", *_BASE_AND_POLL)
        self._variator = self.workspace.start("the variator", command, hear=self._hear, lock=lock)
        if selector:
            self._write("selector_param", selector.parameters)
            try:
                self._selector = self.workspace.start(
                    "the selector", (*selector.command, "selector_param", *_BASE_AND_POLL), log=log
                )
            except OSError as error:
                raise InputError(f"the selector cannot be run: {error.strerror}", selector.command[0]) from None

    def watch(self, interrupted: Callable[[], bool]) -> Failure | None:
        """Wait for the run to end. Gives what went wrong, if anything did."""
        deadline = math.inf
        while not self._variator.has_ended and time.monotonic() < deadline:
            selector_ended = self._selector is not None and self._selector.has_ended
            self.workspace.listen(0.002 if self._done else 0.05)
            if self._done in FINISHED and (selector_ended or self._selector is None):
                break
            self._selector_left_early |= selector_ended and not self._done
            if interrupted() or self._done:
                deadline = min(deadline, time.monotonic() + _STOP_SECONDS)
            if (interrupted() or self._selector_left_early) and self.has_checkpoint and not self._asked_to_stop:
                self._asked_to_stop = True
                self._variator.process.terminate()
            if time.monotonic() - self._heard_at > (allowed := self._silence_allowed()):
                silence = f"it gave no sign of life for {allowed:g} s{self._variator.last_words()}"
                return Failure(f"the variator stalled: {silence}")
        self.workspace.listen(0)
        if self._done in FINISHED:
            self._let_selector_leave()
        return None if self._done in FINISHED or interrupted() else self._blame()

    def _let_selector_leave(self) -> None:
        deadline = time.monotonic() + _STOP_SECONDS
        while self._selector and not self._selector.has_ended and time.monotonic() < deadline:
            self.workspace.listen(0.002)

    def _silence_allowed(self) -> float:
        return max(self.settings.stall_timeout or math.inf, _QUIET_START_SECONDS if self._patient else 0)

    def _blame(self) -> Failure:
        variator, selector, error = self._variator, self._selector, self._error
        if error.get("fault") == "input":
            raise InputError(error["error"])
        stopped_by_another = self._done == "stopped" or (self._done == "interrupted" and self._asked_to_stop)
        if selector is None or not (error or (stopped_by_another and variator.process.returncode in (0, 130))):
            return Failure(f"the variator {variator.how_it_ended()}{variator.last_words()}")
        if error.get("fault") == "peer":
            return self._of_selector(f"{error['error']}{selector.last_words()}")
        self._let_selector_leave()
        return self._of_selector(f"the selector {selector.how_it_ended()}{selector.last_words()}")

    def _of_selector(self, message: str) -> Failure:
        """One that has answered has written sel, and the variator's own clearing leaves a 0 there."""
        has_answered = len(self._generations) > 1 or any(map(self._holds_data, ("PISA_sel", "PISA_var")))
        if has_answered or not self._is_outside:
            return Failure(message)
        advice = "It failed on its first turn. Most often its parameter file lacks keys, or has them in another order:"
        return Failure(f"{message}\n{advice} give it its own with --selector-params FILE.", is_at_first_turn=True)

    def _holds_data(self, name: str) -> bool:
        path = self.workspace.folder / name
        return path.exists() and path.stat().st_size > 1

    def _hear(self, output: bytes) -> None:
        *lines, self._unread = (self._unread + output).split(b"\n")
        latest = None  # a slow listener skips what is out of date
        for line in lines:
            try:
                event = dict(json.loads(line))
            except (ValueError, TypeError):  # some library printed to stdout
                self._variator.hear(line + b"\n")
                continue
            self._patient = "compiling" in event or not (self.has_checkpoint or event.get("progress"))
            self._done = event.get("done", self._done)
            if "message" in event:
                self.listener.say(event["message"])
            if "error" in event:
                self._error = event
            if "front" in event:
                self.listener.front(event["front"])
            if event.get("progress"):
                self.has_checkpoint = True
                self._generations.add(event["progress"]["generation"])
                latest = event["progress"]
        if latest:
            self.listener.progress(latest)
        self._heard_at = time.monotonic()

    def _write(self, name: str, text: str) -> None:
        (self.workspace.folder / name).write_text(text, encoding="utf-8", errors="surrogateescape")
