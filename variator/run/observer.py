"""Telling whoever started the variator what it is doing."""

import json
import time
from collections.abc import Callable, Mapping
from typing import Any, Literal

from fjsp.model.scale import Integers

_COMPILING = "compiling the search kernels; this happens once, and takes up to half a minute"
_BEAT_SECONDS = 0.1


class Observer:
    """A person gets messages. `mohea solve` gets JSON lines on stdout: messages, progress and signs of life."""

    def __init__(self, say: Callable[[str], None], supervised: bool) -> None:
        self._say, self._supervised = say, supervised
        self._last_beat = 0.0
        self._compiled = False
        self._entry: Mapping[str, Any] | None = None
        self._unsent_front: Integers | None = None

    def say(self, message: str) -> None:
        if self._supervised:
            self._send({"message": message})
        else:
            self._say(message)

    def compiling(self) -> None:
        if not self._compiled:
            self._compiled = True
            self.say(_COMPILING)
        self._send({"compiling": True})

    def progress(self, entry: Mapping[str, Any], front: Integers | None = None) -> None:
        self._unsent_front = front
        if self._entry is None:
            self._last_beat = 0  # the first entry says that there is a checkpoint, so it must not wait
        self._entry = {key: value for key, value in entry.items() if key != "front"}
        self.beat()

    def beat(self) -> None:
        if time.monotonic() - self._last_beat >= _BEAT_SECONDS:
            self._last_beat = time.monotonic()
            self._send(self._news())

    def done(self, reason: str) -> None:
        self._send(self._news() | {"done": reason})

    def _news(self) -> dict[str, Any]:
        front, self._unsent_front = self._unsent_front, None
        return {"progress": self._entry} | ({} if front is None else {"front": sorted(front.tolist())})

    def failed(self, error: Exception, fault: Literal["input", "peer", "death"]) -> None:
        self._send({"error": str(error), "fault": fault})

    def _send(self, event: Mapping[str, Any]) -> None:
        if self._supervised:
            print(json.dumps(event) + "\n", end="", flush=True)
