"""Sleeping until a file is written."""

import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from watchdog.events import FileClosedEvent, FileCreatedEvent, FileMovedEvent, FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer
from watchdog.observers.api import ObservedWatch

_RECHECK_SECONDS = 1.0
_FOLDER_EVENTS = [FileCreatedEvent, FileMovedEvent] if sys.platform == "linux" else None


class Alarm(FileSystemEventHandler):
    """A sleep that ends early when a file is written.

    An event is only a wake-up: NFS raises none and inotify instances run out, so callers re-read after every sleep.
    Events cost time too. On Linux we therefore hear only of new names in the folder and of writes to this one file.
    """

    def __init__(self, path: Path) -> None:
        self._path = path.absolute()
        self._written = threading.Event()
        self._observer = Observer()
        self._file_watch: ObservedWatch | None = None
        self._inode: int | None = None
        self._checked_at = 0.0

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

    def sleep(self, seconds: float) -> None:
        if time.monotonic() - self._checked_at > _RECHECK_SECONDS:
            self._follow_file()
        self._written.wait(seconds)
        self._written.clear()

    def _follow_file(self) -> None:
        """Watch the file that has the name now. It may appear late, or be replaced."""
        with suppress(OSError):
            inode = self._path.stat().st_ino
            self._checked_at = time.monotonic()
            if sys.platform == "linux" and inode != self._inode and self._observer.is_alive():
                self._inode, stale, self._file_watch = inode, self._file_watch, None
                if stale:
                    with suppress(KeyError):  # a watch that never started is unknown to the observer
                        self._observer.unschedule(stale)
                self._file_watch = self._observer.schedule(self, str(self._path), event_filter=[FileClosedEvent])
                self._written.set()  # it may have been written just before
