"""Compiling kernels with numba.

`kernel` marks an entry point and `inner` what it calls. Both are built without numba's runtime, so they cannot
allocate and they count no references. Called from Python, an `inner` function runs as plain Python.
"""

import hashlib
import inspect
import os
import platform
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload, register_jitable
from platformdirs import user_cache_path

from fjsp.model.scale import Integers

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path | None:
    """A writable folder named after all kernel sources.

    numba hashes only a function's own file, so a cached caller would keep running an old callee from another file.
    """
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    key = hashlib.sha256(
        b"".join(text for text in sources if b"variator.search.kernel" in text or b"NamedTuple" in text)
    )
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    fallback = Path(tempfile.gettempdir(), f"mohea-{os.getuid()}")
    for root in (Path(chosen, "mohea") if chosen else user_cache_path("mohea"), fallback):
        folder = root / f"kernels-{key.hexdigest()[:16]}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.lstat().st_uid == os.getuid():  # a cache holds code, so never trust another user's
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except OSError:
            continue
    return None


if platform.machine() in ("x86_64", "AMD64"):
    # LLVM would turn conditional moves back into branches, which a random search keeps mispredicting.
    llvmlite.binding.set_option("mohea", "-x86-cmov-converter=false")
_CACHE = _cache_folder()
if _CACHE:
    numba.config.CACHE_DIR = str(_CACHE)  # type: ignore[attr-defined]
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_NO_RUNTIME: dict[str, Any] = {**_OPTIONS, "_nrt": False}

# Unsigned indices turn signed with this wherever they meet signed ones, so that each function compiles only once.
signed = cast(Callable[[Any], int], np.int64)


class _QuickCache(FunctionCache):
    """Loads a kernel without first setting up the compiler, which takes 0.4 s. A compilation sets it up anyway."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]


def allocating_kernel(function: Function) -> Function:
    """An entry point that may allocate, for work outside the search's inner loops."""
    compiled: Any = numba.njit(cache=bool(_CACHE), nogil=True, **_OPTIONS)(function)
    # This leans on numba's internals, so any version that it was not tried with takes the slow way.
    if _CACHE and compiled is not function and numba.__version__.startswith("0.68."):
        compiled._cache = _QuickCache(function)  # type: ignore[no-untyped-call]
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """An entry point that cannot allocate. It is called through a shell, whose runtime lets go of the arguments."""
    # Without the shell numba would leak every Generator passed in. Its parameters are spelled out, because with
    # *arguments numba would work out all their types in Python at every call.
    names = ", ".join(inspect.signature(function).parameters)
    source = f"def {function.__name__}({names}): return body({names})"
    scope: dict[str, Any] = {"body": inner(function), "__name__": function.__module__}
    exec(compile(source, inspect.getfile(function), "exec"), scope)
    return cast(Function, allocating_kernel(scope[function.__name__]))


def inner(function: Function) -> Function:
    # Inlined, a bundle of arrays costs nothing to pass.
    return register_jitable(forceinline=True, **_NO_RUNTIME)(function)


@inner
def below(rng: np.random.Generator, limit: int) -> int:
    """A random whole number from 0 to limit - 1."""
    return int(rng.random() * limit)


@inner
def largest(amounts: Integers) -> int:
    """Of amounts that are not negative. Unlike `max`, it needs no runtime to raise an error for an empty array."""
    most = 0
    for amount in amounts:
        most = max(most, amount)
    return most


def lowest_bit(bits: np.uint64) -> int:
    """The place of the lowest bit that is set."""
    return (int(bits) & -int(bits)).bit_length() - 1


@overload(lowest_bit, jit_options=cast(Any, _NO_RUNTIME | {"forceinline": True}), strict=False)
def _compiled_lowest_bit(bits: Any) -> Any:
    return lambda bits: np.int64(trailing_zeros(bits))  # type: ignore[call-arg]
