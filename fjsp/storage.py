"""Writing a file so that a kill or a full disk leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex
from typing import BinaryIO

DRAFT_PATTERN = ".*.draft"  # matches the drafts that a kill may leave behind
_LONGEST_DRAFT_STEM = 100  # keeps a draft's name within what file systems allow


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` once it is complete and on disk."""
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
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        if draft.exists():
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Replace a file with a text in UTF-8."""
    with replacing(path) as file:
        file.write(text.encode())
