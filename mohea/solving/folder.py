"""The output folder, which belongs to one run at a time."""

import os
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from fjsp.errors import InputError
from fjsp.storage import DRAFT_PATTERN
from pisa_protocol.presence import HAS_LOCKS, claim

CHECKPOINT = "checkpoint.npz"
RESULT = "result.json"
SELECTOR_LOG = "selector.log"


def new_folder(instance_name: str, parent: Path = Path("runs")) -> Path:
    """Make a folder that no other run has."""
    stem = re.sub(r"[^\w.-]+", "-", instance_name)[:60].strip("-.") + time.strftime("-%Y%m%d-%H%M%S")
    for attempt in count(1):
        folder = parent / (stem if attempt == 1 else f"{stem}-{attempt}")
        try:
            folder.mkdir(parents=True)
            break
        except OSError as error:
            if not folder.exists():
                raise InputError(f"cannot be made: {error.strerror}; name another folder with --out", folder) from None
    return folder


@contextmanager
def locked(folder: Path) -> Iterator[int | None]:
    """Make sure that the folder is ours and writable. Gives its lock, for the variator to hold as well."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        lock = claim(folder / ".lock") if HAS_LOCKS else None
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot be used as the output folder: {cause}", folder) from None
    if lock is None and HAS_LOCKS:
        raise InputError("another run is using this folder", folder)
    try:
        yield lock
    finally:
        if lock is not None:
            os.close(lock)


@contextmanager
def claimed(folder: Path, *, resume: bool, force: bool) -> Iterator[int | None]:
    """Locked, and fit for a run to begin or go on in."""
    with locked(folder) as lock:
        has_result, has_checkpoint = (folder / RESULT).exists(), (folder / CHECKPOINT).exists()
        if resume and has_result and not has_checkpoint:
            raise InputError(f"has no {CHECKPOINT} to resume; use --start-from with its {RESULT} instead", folder)
        if (has_result or has_checkpoint) and not (resume or force):
            raise InputError("holds an earlier run; use --resume to continue it or --force to replace it", folder)
        for draft in folder.glob(DRAFT_PATTERN):  # left by a kill in the middle of a write
            draft.unlink()
        yield lock
