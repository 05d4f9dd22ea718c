"""All that decides a kernel's machine code, so that the cache never hands out a stale one.

A kernel holds the code of its callees, from whichever file, and the values of the constants that they name. Code comes
only from this package. A constant may come from anywhere, as `NEVER` does from `fjsp`, so it counts by its value.
"""

import hashlib
from collections.abc import Callable, Iterator
from enum import EnumMeta
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PACKAGE = Path(__file__).parents[1]


def sources_digest(package: Path = _PACKAGE) -> str:
    """A digest of the name and the text of every module in a package."""
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*.py")):
        digest.update(path.relative_to(package).as_posix().encode())
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def callees_of(kernel: Callable[..., Any]) -> set[Callable[..., Any]]:
    """A kernel's source function, and all that it calls directly or indirectly."""
    seen = {kernel}
    unread = [kernel]
    while unread:
        for _, value in _globals_named_by(unread.pop()):
            callee = getattr(value, "py_func", value)  # a compiled function keeps its source there
            if isinstance(callee, FunctionType) and callee not in seen:
                seen.add(callee)
                unread.append(callee)
    return seen


def frozen_constants(kernel: Callable[..., Any]) -> list[str]:
    """The global constants and enums that a kernel and all its callees name, each as `module.NAME = value`."""
    constants = set()
    for function in callees_of(kernel):
        for name, value in _globals_named_by(function):
            if isinstance(value, EnumMeta):
                constants.add(f"{function.__module__}.{name} = {dict(value.__members__)}")
            elif isinstance(value, np.ndarray):
                constants.add(f"{function.__module__}.{name} = {value.tolist()}")
            elif isinstance(value, int | float | str | tuple | np.generic):
                constants.add(f"{function.__module__}.{name} = {value!r}")
    return sorted(constants)


def _globals_named_by(function: Callable[..., Any]) -> Iterator[tuple[str, object]]:
    """The globals that a function names, and the constants that it may read from a module among them."""
    names = set(_names_in(function.__code__))
    for name in names & function.__globals__.keys():
        value = function.__globals__[name]
        yield name, value
        if isinstance(value, ModuleType):
            for attribute in names & vars(value).keys():
                member = vars(value)[attribute]
                if not _is_foreign_function(member):
                    yield f"{name}.{attribute}", member


def _is_foreign_function(value: object) -> bool:
    """Whether a value is a library's function, for which numba has code of its own."""
    return isinstance(value, FunctionType) and not Path(value.__code__.co_filename).is_relative_to(_PACKAGE)


def _names_in(code: CodeType) -> Iterator[str]:
    """The global and attribute names in some code, with those in its comprehensions."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
