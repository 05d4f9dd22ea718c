"""Sleeping until a file is written."""

import os
import threading
import time
from pathlib import Path
from typing import Self

from watchdog.events import FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver

from mohea_system.file_events import ARE_EVENTS_PROMPT, WRITE_EVENTS

_QUICK_TURN_SECONDS = 0.05  # a wait for our turn that is no longer than this is quick
_QUICK_POLL_SECONDS = 0.0007  # between looks at the file during a quick turn, if no events are listened for
_MOST_QUICK_TURNS = 5  # after more than so many in a row, events are no longer listened for
_LATENESS = 1 / 30  # without events, a write is noticed at most this share of the wait too late


class Alarm(FileSystemEventHandler):
    """A sleep that ends early when a file is written.

    An event is only a wake-up: NFS raises none and inotify instances run out, so callers re-read after every sleep.
    A generation's events cost some milliseconds in watchdog's threads, so while the peer answers quickly, this only
    sleeps very briefly instead.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._written = threading.Event()
        self._observer: BaseObserver | None = None
        self._has_events = ARE_EVENTS_PROMPT and os.environ.get("PISA_EVENTS") != "0"
        self._quick_turns = 0  # in a row

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._stop_listening()

    def dispatch(self, event: FileSystemEvent) -> None:
        """Take an event in the file's folder. watchdog calls this, on a thread of its own."""
        if os.fsdecode(event.dest_path or event.src_path).endswith(self._path.name):
            self._written.set()

    def begin_turn(self) -> None:
        """Count a new wait for our turn as a quick one, until `sleep` learns otherwise."""
        self._quick_turns += 1
        if self._quick_turns > _MOST_QUICK_TURNS:
            self._stop_listening()

    def sleep(self, seconds: float, waited: float) -> None:
        """Sleep at most `seconds`, having `waited` this long in this turn."""
        if waited > _QUICK_TURN_SECONDS:
            self._quick_turns = 0
            self._listen()
        if self._observer:
            self._written.wait(seconds)
            self._written.clear()
        elif waited > _QUICK_TURN_SECONDS:
            time.sleep(min(seconds, _LATENESS * waited))
        else:
            time.sleep(min(seconds, _QUICK_POLL_SECONDS))

    def _listen(self) -> None:
        if self._observer or not self._has_events:
            return
        observer = Observer()
        try:
            observer.schedule(self, str(self._path.parent), event_filter=WRITE_EVENTS)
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
