"""Sleeping until a file is written."""

import os
import sys
import threading
from pathlib import Path
from typing import Self

from watchdog.events import FileClosedEvent, FileCreatedEvent, FileMovedEvent, FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver

_BRISK_SECONDS = 0.05
_BRISK_POLL = 0.0007
_BRISK_TURNS = 5  # in a row, before we stop listening
# Unfiltered, inotify would report reads too, and each look at the file would wake us again.
_EVENTS = [FileClosedEvent, FileCreatedEvent, FileMovedEvent] if sys.platform == "linux" else None


class Alarm(FileSystemEventHandler):
    """A sleep that ends early when a file is written.

    An event is only a wake-up: NFS raises none and inotify instances run out, so callers re-read after every sleep.
    A generation's events cost some milliseconds in watchdog's threads, so while the peer answers briskly we just look.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._written = threading.Event()
        self._observer: BaseObserver | None = None
        self._has_events = os.environ.get("PISA_EVENTS") != "0"
        self._brisk_turns = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._stop_listening()

    def dispatch(self, event: FileSystemEvent) -> None:
        if os.fsdecode(event.dest_path or event.src_path).endswith(self._path.name):
            self._written.set()

    def begin_turn(self) -> None:
        self._brisk_turns += 1
        if self._brisk_turns > _BRISK_TURNS:
            self._stop_listening()

    def sleep(self, seconds: float, waited: float) -> None:
        """Sleep at most `seconds`, having `waited` this long in this turn."""
        if waited > _BRISK_SECONDS:
            self._brisk_turns = 0
            self._listen()
        elif self._observer is None:
            seconds = min(seconds, _BRISK_POLL)
        self._written.wait(seconds)
        self._written.clear()

    def _listen(self) -> None:
        if self._observer or not self._has_events:
            return
        observer = Observer()
        try:
            observer.schedule(self, str(self._path.parent), event_filter=_EVENTS)
            observer.start()
        except OSError:
            self._has_events = False  # the timer alone will do
        else:
            self._observer = observer
            self._written.set()  # the file may have been written just before

    def _stop_listening(self) -> None:
        if self._observer:
            self._observer.stop()
        self._observer = None
