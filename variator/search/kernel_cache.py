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
from mohea_system.files import user_number
from variator.search.kernel_inputs import frozen_constants, sources_digest

_DIGEST_BYTES = hashlib.sha256().digest_size  # at the head of each file
_NAME_DIGITS = 16  # of a digest, in the name of a file or a folder
_COMPILER = f"{numba.__version__} {sys.version}"

complaints: list[str] = []  # warnings, for whoever runs the kernels to pass on


def attach_cache(compiled: Any, function: Callable[..., Any]) -> None:
    """Make numba's compiled form of a function use our cache, if there is a folder for one."""
    folder = _folder()
    is_jit_disabled = compiled is function
    if folder is None or is_jit_disabled:
        return
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]  # numba insists on a folder of its own
    with suppress(OSError, RuntimeError):
        compiled._cache = _KernelCache(function, folder)


def is_cached(compiled: Any, types: tuple[Any, ...]) -> bool:
    """Whether the cache has a file for a kernel with these types of arguments. It may yet turn out to be damaged."""
    cache = compiled._cache
    return isinstance(cache, _KernelCache) and cache.has_file(types, compiled.targetctx)


def note_path(name: str) -> Path | None:
    """Where in the cache to keep a file about the kernels of this numba and Python, or None if there is no cache."""
    folder = _folder()
    if folder is None or numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return None
    return folder / f"{_short_digest(_COMPILER)}-{name}"


class _KernelCache(FunctionCache):
    """numba's cache of one function, with our files behind it and no error that ends a run."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file: Any = _KernelFiles(function, folder)
        self._folder = folder

    def has_file(self, sig: Any, target_context: Any) -> bool:
        key = self._index_key(sig, target_context.codegen())  # type: ignore[no-untyped-call]
        return self._cache_file.path(key).exists()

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


class _KernelFiles:
    """A file for each compilation, behind its digest: numba's own files would hand damaged machine code to LLVM."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._function = function
        self._folder = folder

    def load(self, key: object) -> object:
        content = self.path(key).read_bytes()
        digest = content[:_DIGEST_BYTES]
        stored = content[_DIGEST_BYTES:]
        if hashlib.sha256(stored).digest() != digest:
            return None
        stored_key, data = pickle.loads(stored)
        return data if stored_key == key else None

    def save(self, key: object, data: object) -> None:
        stored = dumps((key, data))
        with replacing(self.path(key)) as file:
            file.write(hashlib.sha256(stored).digest())
            file.write(stored)

    def path(self, key: object) -> Path:
        """numba's key holds the arguments' types and the processor. The folder's name stands for the sources."""
        function = self._function
        variant = _short_digest(f"{key} {frozen_constants(function)} {_COMPILER}")
        return self._folder / f"{function.__module__}.{function.__name__}-{variant}.nbc"


def _short_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:_NAME_DIGITS]


@cache
def _folder() -> Path | None:
    """A writable folder for the kernels of these very sources, or None after a complaint."""
    name = "kernels-" + _short_digest(__version__ + sources_digest())
    faults = []
    for root in _roots():
        folder = root / name
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.lstat().st_uid == user_number():  # a cache holds code, so never trust another user's
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
            faults.append(f"{root} (another user's)")
        except OSError as error:
            faults.append(f"{root} ({error.strerror})")
    _complain(f"cannot be kept in {' or '.join(faults) or 'any folder'}")
    return None


def _roots() -> Iterator[Path]:
    """The places for a cache, the best first."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    with suppress(RuntimeError, KeyError):  # there is no home folder
        root = Path(chosen, "mohea").absolute() if chosen else user_cache_path("mohea")
        if root.is_absolute():
            yield root
    with suppress(OSError):
        yield Path(tempfile.gettempdir(), f"mohea-{user_number()}").absolute()


@cache  # so that each fault is told once
def _complain(fault: str) -> None:
    complaints.append(f"warning: compiled kernels {fault}, so each run compiles; NUMBA_CACHE_DIR names another folder")
