"""Writing a file so that a kill or a full disk leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from secrets import token_hex
from typing import BinaryIO

from mohea_system.files import FileInUse, cause_of, replace_file

DRAFT_PATTERN = ".*.draft"  # matches the drafts that a kill may leave behind
_LONGEST_DRAFT_STEM = 20  # keeps a draft's name and path within what file systems allow


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` once it is complete and on disk.

    If another program keeps it from that, the new file is kept beside the old, and `FileInUse` says so.
    """
    if path.exists() and not path.is_file():  # a device such as /dev/stdout must not be renamed over
        with path.open("wb") as device:
            yield device
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name[:_LONGEST_DRAFT_STEM]}.{token_hex(4)}.draft")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        replace_file(draft, target)
    except FileInUse as error:
        spare = _free_name_beside(target)
        replace_file(draft, spare)
        cause = f"is open in another program, such as Excel, and stays as it was; the new one is {spare.name} beside it"
        raise FileInUse(error.errno, cause, str(path)) from error
    except OSError as error:
        raise OSError(error.errno, cause_of(error), str(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Replace a file with a text in UTF-8."""
    with replacing(path) as file:
        file.write(text.encode())


def _free_name_beside(path: Path) -> Path:
    """The first of plan-2.xlsx, plan-3.xlsx and so on that does not exist."""
    names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(name for name in names if not name.exists())
