"""Reading what the variator reports on its stdout: one JSON object a line, as `variator.run.observer` writes them."""

import json
import time
from collections.abc import Mapping
from typing import Any

from mohea.solving.listener import Listener
from variator.run.stopping import FINISHED


class VariatorEvents:
    """All that the variator has reported so far. Messages, fronts and progress are passed on to a listener."""

    def __init__(self, listener: Listener) -> None:
        self.has_checkpoint = False  # its first progress says that it has written one
        self.generations: set[int] = set()  # those of which it has reported progress
        self.stop_reason = ""  # empty while it searches
        self.error: str | None = None  # the message, if it has given up
        self.fault = ""  # why it gave up: bad "input", a "peer" that broke the protocol, or the peer's "death"
        self.is_preparing = True  # it is importing or compiling, and gives few signs of life
        self._listener = listener
        self._last_heard = time.monotonic()
        self._compiling_since: float | None = None
        self._partial_line = b""

    @property
    def has_finished(self) -> bool:
        """Whether the search has come to its proper end, and was not cut short."""
        return self.stop_reason in FINISHED

    @property
    def silent_seconds(self) -> float:
        """How long ago the variator last wrote anything to stdout."""
        return time.monotonic() - self._last_heard

    def receive(self, output: bytes) -> bytes:
        """Take in a piece of stdout. Returns the lines that are no events, which some library must have printed."""
        *lines, self._partial_line = (self._partial_line + output).split(b"\n")
        stray_lines = b""
        latest_progress = None
        for line in lines:
            try:
                event = dict(json.loads(line))
            except (ValueError, TypeError):
                stray_lines += line + b"\n"
                continue
            self._handle(event)
            latest_progress = event.get("progress") or latest_progress
        if latest_progress:  # only the latest, so that a slow listener does not fall behind
            self._listener.progress(latest_progress)
        self._last_heard = time.monotonic()  # last, since the listener's time is not the variator's silence
        return stray_lines

    def _handle(self, event: Mapping[str, Any]) -> None:
        if event.get("progress"):
            self.has_checkpoint = True
            self.generations.add(event["progress"]["generation"])
        self.is_preparing = "compiling" in event or not self.has_checkpoint
        if "done" in event:
            self.stop_reason = event["done"]
        if "error" in event:
            self.error = event["error"]
            self.fault = event.get("fault", "")
        if "message" in event:
            self._listener.say(event["message"])
        if "compiling" in event and not self.has_checkpoint:
            self._compiling_since = self._compiling_since or time.monotonic()
            self._listener.compiling(event["compiling"], time.monotonic() - self._compiling_since)
        if "front" in event:
            self._listener.front(event["front"])
