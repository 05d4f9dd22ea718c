"""Sleeping until a file is written."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def alarm(path: Path) -> Iterator[Callable[[float], None]]:
    """Give a `sleep(seconds)` that ends early when `path` is written.

    An event is only a wake-up: NFS raises none and inotify instances run out, so callers re-read after every sleep.
    """
    from watchdog.events import FileClosedEvent, FileMovedEvent, FileSystemEvent, FileSystemEventHandler
    from watchdog.observers import Observer

    written = threading.Event()

    class Handler(FileSystemEventHandler):
        def dispatch(self, event: FileSystemEvent) -> None:
            if os.fsdecode(event.dest_path or event.src_path).endswith(path.name):
                written.set()

    def sleep(seconds: float) -> None:
        written.wait(seconds)
        written.clear()

    observer = Observer()
    if os.environ.get("PISA_EVENTS") != "0":
        # Unfiltered, inotify would also report reads, and each look at the file would wake us again.
        kinds: list[type[FileSystemEvent]] = [FileClosedEvent, FileMovedEvent]
        try:
            observer.schedule(Handler(), str(path.parent), event_filter=kinds if sys.platform == "linux" else None)
            observer.start()
        except OSError:
            pass  # the timer alone will do
    try:
        yield sleep
    finally:
        if observer.is_alive():
            observer.stop()
