"""What the requests of one server share."""

import secrets
import tempfile
from pathlib import Path
from typing import Self, cast

from flask import current_app

from fjsp.errors import InputError
from mohea.web.inputs import Drafts
from mohea.web.memory import Memory
from mohea.web.queue import Queue


class Site:
    def __init__(self, folder: Path, port: int) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            raise InputError(f"cannot hold runs: {error.strerror}", folder) from None
        self.folder, self.port, self.token = folder.absolute(), port, secrets.token_urlsafe(24)
        self.drafts, self.memory = Drafts(self.folder / ".drafts"), Memory(self.folder / "columns.json")
        self.queue = Queue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.queue.close()


def site() -> Site:
    return cast(Site, current_app.extensions["mohea"])
