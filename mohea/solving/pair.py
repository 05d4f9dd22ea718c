"""Running the variator and the selector, and finding out which of them is at fault when a run goes wrong."""

import json
import math
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import instance_to_json
from mohea.solving.events import VariatorEvents
from mohea.solving.listener import Listener
from mohea.solving.processes import ChildProcess, Workspace
from mohea.solving.selector import Selector
from pisa_protocol.parameters import format_parameters
from variator.run.observer import STOP_SUFFIX
from variator.settings import Settings

# ETH's programs cut paths at a space and at 124 characters, so all names are short and relative.
_BASE = "PISA_"  # the start of the name of each file that the two programs exchange
_INSTANCE_FILE = "instance.json"
_VARIATOR_PARAMETERS = "variator_param"
_SELECTOR_PARAMETERS = "selector_param"

_PISA_POLL_SECONDS = "0.01"  # how often each of the two programs looks at PISA's state file
_POLL_SECONDS = 0.05  # how often we look at the two programs during the search
_EXIT_POLL_SECONDS = 0.002  # and while they leave, which the user waits for
_STOP_SECONDS = 1.2  # for the variator's last checkpoint after Ctrl-C, and for the selector to leave
_QUIET_START_SECONDS = 300.0  # the silence that is allowed while the variator imports and compiles
_ORDERLY_STATUSES = (0, 128 + signal.SIGINT, None)  # of a variator that was told to stop; None while it is leaving

_FIRST_TURN_ADVICE = (
    "It failed on its first turn. Most often its parameter file lacks keys, or has them in another order: "
    "give it its own with --selector-params FILE."
)


class RunFailure(NamedTuple):
    """What went wrong with one of the two processes."""

    message: str
    is_at_first_turn: bool = False  # an external selector failed before it had answered once


class Pair:
    """The variator and the selector of one run. An algorithm with its own selection runs without a selector."""

    def __init__(self, workspace: Workspace, settings: Settings, listener: Listener) -> None:
        self._workspace = workspace
        self._settings = settings
        self._listener = listener
        self._events = VariatorEvents(listener)
        self._selector: ChildProcess | None = None
        self._is_selector_external = False
        self._has_stopped_variator = False  # we have asked it to stop

    @property
    def has_checkpoint(self) -> bool:
        """Whether the variator has written a checkpoint in this run."""
        return self._events.has_checkpoint

    def start(
        self, instance: Instance, selector: Selector | None, checkpoint: Path, lock: int | None, log: Path | None
    ) -> None:
        """Start the programs. The variator shares the output folder's `lock`, and the selector prints to `log`."""
        self._start_variator(instance, checkpoint, lock)
        if selector:
            self._start_selector(selector, log)

    def watch(self, should_stop: Callable[[], bool]) -> RunFailure | None:
        """Wait for the run to end, or end it once `should_stop` is true. Returns what went wrong, if anything did."""
        events = self._events
        deadline = math.inf
        selector_left_early = False
        while not self._variator.has_ended and time.monotonic() < deadline:
            # Look before listening: a selector leaves after the variator's last event, which is then sure to be read.
            selector_has_left = self._selector is not None and self._selector.has_ended
            self._workspace.listen(_EXIT_POLL_SECONDS if events.stop_reason else _POLL_SECONDS)
            if events.has_finished and (selector_has_left or self._selector is None):
                break
            if selector_has_left and not events.stop_reason:
                selector_left_early = True
            if should_stop() or events.stop_reason:
                deadline = min(deadline, time.monotonic() + _STOP_SECONDS)
            if should_stop() or selector_left_early:
                self._stop_variator()
            if events.silent_seconds > self._silence_allowed():
                return self._stall()

        self._workspace.listen(0)  # for what the variator wrote as it ended
        if events.has_finished:
            self._let_selector_leave()
            return None
        if should_stop():
            return None
        return self._find_fault()

    def _start_variator(self, instance: Instance, checkpoint: Path, lock: int | None) -> None:
        settings = replace(
            self._settings,
            instance=_INSTANCE_FILE,
            checkpoint=str(checkpoint),
            supervised=True,
            watched=self._listener.wants_front,
        )
        pisa_sizes = {
            "alpha": settings.population,
            "mu": settings.offspring,
            "lambda": settings.offspring,
            "dim": len(settings.objective_names),
        }
        self._write(_INSTANCE_FILE, json.dumps(instance_to_json(instance)))
        self._write(_VARIATOR_PARAMETERS, format_parameters(asdict(settings)))
        self._write(f"{_BASE}cfg", format_parameters(pisa_sizes))
        command = (sys.executable, "-m", "variator", _VARIATOR_PARAMETERS, _BASE, _PISA_POLL_SECONDS)
        self._variator = self._workspace.start("the variator", command, on_stdout=self._on_variator_stdout, lock=lock)

    def _start_selector(self, selector: Selector, log: Path | None) -> None:
        self._is_selector_external = not selector.is_built_in
        self._write(_SELECTOR_PARAMETERS, selector.parameters)
        command = (*selector.command, _SELECTOR_PARAMETERS, _BASE, _PISA_POLL_SECONDS)
        try:
            self._selector = self._workspace.start("the selector", command, log=log)
        except OSError as error:
            raise InputError(f"the selector cannot be run: {error.strerror}", selector.command[0]) from None

    def _write(self, name: str, text: str) -> None:
        (self._workspace.folder / name).write_text(text, encoding="utf-8", errors="surrogateescape")

    def _on_variator_stdout(self, output: bytes) -> None:
        stray_lines = self._events.receive(output)
        self._variator.record(stray_lines)

    def _stop_variator(self) -> None:
        """Ask the variator, once, to write its last checkpoint and leave. It is left alone until it has a first."""
        if self.has_checkpoint and not self._has_stopped_variator:
            self._has_stopped_variator = True
            self._write(f"{_BASE}{STOP_SUFFIX}", "")

    def _let_selector_leave(self) -> None:
        """Give the selector a moment to end by itself, so that its status and its last output are known."""
        deadline = time.monotonic() + _STOP_SECONDS
        while self._selector and not self._selector.has_ended and time.monotonic() < deadline:
            self._workspace.listen(_EXIT_POLL_SECONDS)

    def _silence_allowed(self) -> float:
        """The seconds without a sign of life after which the variator counts as stalled."""
        timeout = self._settings.stall_timeout or math.inf
        if self._events.is_preparing:
            return max(timeout, _QUIET_START_SECONDS)
        return timeout

    def _stall(self) -> RunFailure:
        silence = f"it gave no sign of life for {self._silence_allowed():g} s"
        return RunFailure(f"the variator stalled: {silence}{self._variator.last_output()}")

    def _find_fault(self) -> RunFailure:
        """The cause of a run that has ended early, though nobody asked it to."""
        events = self._events
        if events.error is not None and events.fault == "input":
            raise InputError(events.error)

        has_variator_explained = events.error is not None or self._was_variator_told_to_stop()
        if self._selector is None or not has_variator_explained:
            return RunFailure(f"the variator {self._variator.how_it_ended()}{self._variator.last_output()}")
        if events.fault == "peer":
            return self._selector_failure(f"{events.error}{self._selector.last_output()}")
        self._let_selector_leave()
        return self._selector_failure(f"the selector {self._selector.how_it_ended()}{self._selector.last_output()}")

    def _was_variator_told_to_stop(self) -> bool:
        """Whether the variator left in good order, because the selector said so or because we found it gone."""
        by_selector = self._events.stop_reason == "stopped"
        by_us = self._events.stop_reason == "interrupted" and self._has_stopped_variator
        return (by_selector or by_us) and self._variator.process.returncode in _ORDERLY_STATUSES

    def _selector_failure(self, message: str) -> RunFailure:
        """A failure of the selector, with advice if it is an external one that has never answered."""
        if self._is_selector_external and not self._has_selector_answered():
            return RunFailure(f"{message}\n{_FIRST_TURN_ADVICE}", is_at_first_turn=True)
        return RunFailure(message)

    def _has_selector_answered(self) -> bool:
        """Whether there has been a second generation, or the parents or the offspring of one are in their file."""
        return len(self._events.generations) > 1 or self._holds_data("sel") or self._holds_data("var")

    def _holds_data(self, suffix: str) -> bool:
        """Whether one of PISA's files holds more than the "0" with which its reader clears it."""
        path = self._workspace.folder / f"{_BASE}{suffix}"
        return path.exists() and path.stat().st_size > len("0")
