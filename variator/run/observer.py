"""Telling whoever started the variator what it is doing."""

import json
import time
from collections.abc import Callable, Mapping
from typing import Any, Literal

from fjsp.model.scale import Integers

# `mohea solve` asks for a stop by making the file BASE + this. Windows has no signal that a process can answer.
STOP_SUFFIX = "stop"
_COMPILING = "compiling the search for this kind of shop; later runs start at once"
_BEAT_SECONDS = 0.1  # at least, between two signs of life


class Observer:
    """A person gets messages. `mohea solve` gets JSON lines on stdout: messages, progress and signs of life."""

    def __init__(self, say: Callable[[str], None], supervised: bool) -> None:
        self._say = say
        self._supervised = supervised
        self._last_beat = 0.0
        self._has_told_of_compiling = False
        self._entry: Mapping[str, Any] | None = None
        self._unsent_front: Integers | None = None

    def say(self, message: str) -> None:
        if self._supervised:
            self._send({"message": message})
        else:
            self._say(message)

    def compiling(self, share_done: float = 0.0) -> None:
        """Explain the pause once, and give a sign of life with the share that is done, as far as that is known."""
        if not self._has_told_of_compiling:
            self._has_told_of_compiling = True
            self.say(_COMPILING)
        self._send({"compiling": share_done})

    def progress(self, entry: Mapping[str, Any], front: Integers | None = None) -> None:
        """Note the history's latest entry and the front's values. They go out with the next beat."""
        self._unsent_front = front
        if self._entry is None:
            self._last_beat = 0  # the first entry says that there is a checkpoint, so it must not wait
        self._entry = {key: value for key, value in entry.items() if key != "front"}
        self.beat()

    def beat(self) -> None:
        """Give a sign of life with the latest progress, unless one has just gone out."""
        if time.monotonic() - self._last_beat >= _BEAT_SECONDS:
            self._last_beat = time.monotonic()
            self._send(self._take_news())

    def done(self, reason: str) -> None:
        self._send(self._take_news() | {"done": reason})

    def failed(self, error: Exception, fault: Literal["input", "peer", "death"]) -> None:
        """Report an error, and where it lies: in the input, in what the selector did, or in its death."""
        self._send({"error": str(error), "fault": fault})

    def _take_news(self) -> dict[str, Any]:
        """The latest entry, and the front if that has not been sent yet."""
        news: dict[str, Any] = {"progress": self._entry}
        if self._unsent_front is not None:
            news["front"] = sorted(self._unsent_front.tolist())
            self._unsent_front = None
        return news

    def _send(self, event: Mapping[str, Any]) -> None:
        if self._supervised:
            print(json.dumps(event) + "\n", end="", flush=True)  # one write, so that threads cannot split a line
