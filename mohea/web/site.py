"""What the requests of one server share."""

import secrets
from pathlib import Path
from typing import Self, cast

from flask import current_app

from fjsp.errors import InputError
from mohea.correction_memory import CorrectionMemory
from mohea.solving.folder import make_writable_folder
from mohea.web.desk import Desk
from mohea.web.drafts import Drafts
from mohea.web.queue import RunQueue

_TOKEN_BYTES = 24  # of randomness in the token that every request must carry


class Site:
    """The state of one server. Leaving the context stops its runs."""

    def __init__(self, folder: Path, port: int) -> None:
        try:
            make_writable_folder(folder)
        except OSError as error:
            raise InputError(f"cannot hold runs: {error.strerror}", folder) from None
        self.folder = folder.absolute()
        self.port = port
        self.token = secrets.token_urlsafe(_TOKEN_BYTES)
        self.drafts = Drafts(self.folder / ".drafts")
        self.memory = CorrectionMemory(self.folder / "columns.json")
        self.queue = RunQueue()
        self.desk = Desk(self.folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.queue.close()


def site() -> Site:
    """The site of the request that is being answered."""
    return cast(Site, current_app.extensions["mohea"])
