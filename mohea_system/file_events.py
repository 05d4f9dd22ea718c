"""What watchdog can tell of a write to a file."""

import sys

from watchdog.events import FileClosedEvent, FileCreatedEvent, FileMovedEvent

# On Windows it gathers events for a second before it passes them on, and takes as long to stop.
ARE_EVENTS_PROMPT = sys.platform != "win32"
# Unfiltered, inotify would report reads too, and each look at a file would raise an event.
WRITE_EVENTS = [FileClosedEvent, FileCreatedEvent, FileMovedEvent] if sys.platform == "linux" else None
