"""Keeping compiled kernels on disk. Whatever goes wrong here costs a compilation, and never a run."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from fjsp.storage import replacing
from fjsp.version import __version__

_DIGEST_BYTES = 32
complaints: list[str] = []  # for whoever runs the kernels to pass on


def attach_cache(compiled: Any, function: Callable[..., Any]) -> None:
    if (folder := _folder()) and compiled is not function:
        numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]  # numba insists on a folder of its own
        with suppress(OSError, RuntimeError):
            compiled._cache = _Cache(function, folder)


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file: Any = _Entries(folder, f"{function.__module__}.{function.__name__}")
        self._folder = folder

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Setting up the compiler takes 0.4 s, and a compilation does it anyway. Doing without leans on numba's
        # internals, so any version that it was not tried with takes the slow way.
        if numba.__version__.startswith("0.68."):
            rtsys.initialize(target_context)
        else:
            target_context.refresh()
        try:
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # whatever it is, compiling will mend it
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            self._save_overload(sig, data)  # type: ignore[no-untyped-call]
        except OSError as error:
            _complain(f"cannot be kept in {self._folder} ({error.strerror})")


class _Entries:
    """A file for each compilation, behind its digest: numba's own files would hand damaged machine code to LLVM."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name

    def load(self, key: object) -> object:
        content = self._path(key).read_bytes()
        digest, stored = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
        its_key, data = pickle.loads(stored) if hashlib.sha256(stored).digest() == digest else (None, None)
        return data if its_key == key else None

    def save(self, key: object, data: object) -> None:
        stored = dumps((key, data))
        with replacing(self._path(key)) as file:
            file.writelines((hashlib.sha256(stored).digest(), stored))

    def _path(self, key: object) -> Path:
        variant = hashlib.sha256(f"{key} {numba.__version__} {sys.version}".encode()).hexdigest()[:16]
        return self._folder / f"{self._name}-{variant}.nbc"


@cache
def _folder() -> Path | None:
    """A writable one, named after all kernel sources: a kernel holds its callees' code, from whichever file."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    kernels = (text for text in sources if b"variator.search.kernel" in text or b"NamedTuple" in text)
    key, faults = hashlib.sha256(b"".join((__version__.encode(), *kernels))).hexdigest()[:16], []
    for root in _roots():
        folder = root / f"kernels-{key}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.lstat().st_uid == os.getuid():  # a cache holds code, so never trust another user's
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
            faults.append(f"{root} (another user's)")
        except OSError as error:
            faults.append(f"{root} ({error.strerror})")
    _complain(f"cannot be kept in {' or '.join(faults) or 'any folder'}")
    return None


def _roots() -> Iterator[Path]:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    with suppress(RuntimeError, KeyError):  # there is no home folder
        if (root := Path(chosen, "mohea").absolute() if chosen else user_cache_path("mohea")).is_absolute():
            yield root
    with suppress(OSError):
        yield Path(tempfile.gettempdir(), f"mohea-{os.getuid()}").absolute()


@cache
def _complain(fault: str) -> None:
    complaints.append(f"warning: compiled kernels {fault}, so each run compiles; NUMBA_CACHE_DIR names another folder")
