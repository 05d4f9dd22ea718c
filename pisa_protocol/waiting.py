"""Sleeping until a file is written."""

import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Self

from watchdog.events import FileClosedEvent, FileCreatedEvent, FileMovedEvent, FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer
from watchdog.observers.api import ObservedWatch

_BRISK_SECONDS = 0.05
_BRISK_POLL = 0.0007
_BRISK_TURNS = 3  # in a row, before we stop listening
_FOLDER_EVENTS = [FileCreatedEvent, FileMovedEvent] if sys.platform == "linux" else None


class Alarm(FileSystemEventHandler):
    """A sleep that ends early when a file is written.

    An event is only a wake-up: NFS raises none and inotify instances run out, so callers re-read after every sleep.
    Passing one through watchdog's threads takes about a millisecond, which is more than a few looks at the file. So
    on Linux we hear only of new names and of this one file, and not even of that while the peer answers briskly.
    """

    def __init__(self, path: Path) -> None:
        self._path = path.absolute()
        self._written = threading.Event()
        self._observer = Observer()
        self._file_watch: ObservedWatch | None = None
        self._inode: int | None = None
        self._brisk_turns = 0

    def __enter__(self) -> Self:
        if os.environ.get("PISA_EVENTS") != "0":
            with suppress(OSError):  # the timer alone will do
                self._observer.schedule(self, str(self._path.parent), event_filter=_FOLDER_EVENTS)
                self._observer.start()
        return self

    def __exit__(self, *_error: object) -> None:
        if self._observer.is_alive():
            self._observer.stop()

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
        elif self._file_watch is None:
            seconds = min(seconds, _BRISK_POLL)
        self._written.wait(seconds)
        self._written.clear()

    def _listen(self) -> None:
        """Watch the file that has the name now. It may appear late, or be replaced."""
        with suppress(OSError):
            inode = self._path.stat().st_ino
            if sys.platform == "linux" and inode != self._inode and self._observer.is_alive():
                self._stop_listening()
                self._inode = inode
                self._file_watch = self._observer.schedule(self, str(self._path), event_filter=[FileClosedEvent])
                self._written.set()  # it may have been written just before

    def _stop_listening(self) -> None:
        if self._file_watch:
            self._observer.unschedule(self._file_watch)
        self._file_watch = self._inode = None
