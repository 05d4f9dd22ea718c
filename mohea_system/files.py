"""Files. Windows has a text mode, forbids some names, and neither replaces nor deletes a file that is open."""

import os
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path

if sys.platform == "win32":
    BINARY = os.O_BINARY  # a flag for `os.open`
    LONGEST_STEM_BYTES = 60  # of a name that mohea is free to cut; a whole path may have only 260 characters
else:
    BINARY = 0
    LONGEST_STEM_BYTES = 160

_LONGEST_WINDOWS_PATH = 259  # characters, unless an administrator has lifted the limit
_FORBIDDEN_ON_WINDOWS = re.compile(r'[<>:"/\\|?*]')
_DEVICE_ON_WINDOWS = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_PATIENCE_SECONDS = 2.0  # for another program to close a file; a virus scanner or a reader of ours soon does
_RETRY_SECONDS = 0.02


class FileInUse(PermissionError):
    """Another program holds a file open, so that it cannot be replaced."""


def replace_file(source: Path, target: Path) -> None:
    """Rename a file over another, in one step. Raises `FileInUse` if the other stays open in some program."""
    try:
        _patiently(lambda: source.replace(target))
    except PermissionError as error:
        if _may_be_in_use(target):
            raise FileInUse(error.errno, error.strerror, str(target)) from error
        raise


def rename_folder(source: Path, target: Path) -> None:
    """Give a folder a new name, in one step. That fails if a folder with any content has the name."""
    _patiently(lambda: source.rename(target))


def cause_of(error: OSError) -> str:
    """Why a file could not be used, in words for its user."""
    cause = error.strerror or str(error)
    if sys.platform == "win32" and isinstance(error.filename, str) and type(error) is not FileInUse:
        path = Path(error.filename).absolute()
        if isinstance(error, PermissionError) and _may_be_in_use(path):
            return f"{cause}; if it is open in another program, such as Excel, close it there"
        if len(str(path)) > _LONGEST_WINDOWS_PATH:
            return f"{cause}; Windows allows a path only {_LONGEST_WINDOWS_PATH} characters"
    return cause


def allowed_name(name: str) -> str:
    """A name for a file, changed only if this system would take it for a drive, a device or a pattern."""
    if sys.platform == "win32":
        name = _FORBIDDEN_ON_WINDOWS.sub("-", name)
        if _DEVICE_ON_WINDOWS.match(name):
            name = f"_{name}"
    return name


def user_number() -> int:
    """The user as `st_uid` names a file's owner. On Windows that is always 0, and temporary folders are private."""
    if sys.platform == "win32":
        return 0
    return os.getuid()


def is_program(path: Path) -> bool:
    """Whether the system itself can run a file that `shutil.which` has found. On Windows that may be a script."""
    return sys.platform != "win32" or path.suffix.lower() in (".exe", ".com", ".bat", ".cmd")


def _patiently(rename: Callable[[], object]) -> None:
    """Keep trying for a while. Windows refuses as long as either file, or any in the folder, is open."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            rename()
            return
        except PermissionError:
            if sys.platform != "win32" or time.monotonic() > deadline:
                raise
        time.sleep(_RETRY_SECONDS)


def _may_be_in_use(path: Path) -> bool:
    """Whether a refusal may mean that a file is open. Windows gives the same error for a read-only one."""
    return sys.platform == "win32" and path.is_file() and os.access(path, os.W_OK)
