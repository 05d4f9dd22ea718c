"""The output folder, which belongs to one run at a time."""

import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fjsp.errors import InputError
from fjsp.storage import DRAFT_PATTERN
from mohea.results.result import RESULT_FILE
from mohea_system.files import allowed_name
from mohea_system.locks import claim, release

CHECKPOINT = "checkpoint.npz"  # the variator's state, from which a run resumes
SELECTOR_LOG = "selector.log"  # all that the selector has printed
_LOCK_FILE = ".lock"  # which the run that uses the folder keeps locked
_LONGEST_STEM = 60  # characters of the instance's name in a new folder's


def new_folder(instance_name: str, parent: Path = Path("runs")) -> Path:
    """Make a folder that no other run has, named after the instance and the time."""
    stem = re.sub(r"[^\w.-]+", "-", instance_name)[:_LONGEST_STEM].strip("-.")
    name = allowed_name(f"{stem}-{time.strftime('%Y%m%d-%H%M%S')}")
    folder = parent / name
    attempt = 1
    while not _make_if_new(folder):
        attempt += 1
        folder = parent / f"{name}-{attempt}"
    return folder


def remove_if_unused(folder: Path) -> None:
    """Remove a folder of `new_folder` again, if the run has written nothing to it."""
    with suppress(OSError):
        visible_files = folder.glob("[!.]*")
        if not any(visible_files):
            (folder / _LOCK_FILE).unlink(missing_ok=True)
            folder.rmdir()


def make_writable_folder(folder: Path) -> None:
    """Make a folder if it is missing, and try to write to it. Raises `OSError` if either fails."""
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()


@contextmanager
def locked(folder: Path) -> Iterator[int]:
    """Make sure that a folder is writable, and keep other runs out of it.

    Gives the lock's file descriptor, for the variator to hold as well.
    """
    try:
        make_writable_folder(folder)
        lock = claim(folder / _LOCK_FILE)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot be used as the output folder: {cause}", folder) from None
    if lock is None:
        raise InputError("another run is using this folder", folder)
    try:
        yield lock
    finally:
        release(lock)


@contextmanager
def locked_for_run(folder: Path, *, resume: bool, force: bool) -> Iterator[int]:
    """Lock a folder as `locked` does, but refuse one that holds a run which may not be resumed or replaced."""
    with locked(folder) as lock:
        has_result = (folder / RESULT_FILE).exists()
        has_checkpoint = (folder / CHECKPOINT).exists()
        if resume and has_result and not has_checkpoint:
            raise InputError(f"has no {CHECKPOINT} to resume; use --start-from with its {RESULT_FILE} instead", folder)
        if (has_result or has_checkpoint) and not (resume or force):
            raise InputError("holds an earlier run; use --resume to continue it or --force to replace it", folder)
        for draft in folder.glob(DRAFT_PATTERN):  # left by a kill in the middle of a write
            with suppress(OSError):  # a dying variator may still hold it open
                draft.unlink()
        yield lock


def _make_if_new(folder: Path) -> bool:
    """Make a folder, and say whether that was done. Of two runs that try at once, only one succeeds."""
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        if folder.exists():
            return False
        raise InputError(f"cannot be made: {error.strerror}; name another folder with --out", folder) from None
    return True
