"""Compiling kernels with numba, and the small helpers that all kernels share.

`kernel` marks an entry point and `inner` what it calls. Both are built without numba's runtime, so they cannot
allocate and they count no references. Called from Python, an `inner` function runs as plain Python.
"""

import inspect
import platform
from collections.abc import Callable
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload, register_jitable

from fjsp.model.scale import Integers
from variator.search.kernel_cache import attach_cache
from variator.search.kernel_parts import IS_NUMBA_TRIED, PartCompiler

Function = TypeVar("Function", bound=Callable[..., Any])
Amount = TypeVar("Amount", int, float)

if platform.machine() in ("x86_64", "AMD64"):
    # LLVM would turn conditional moves back into branches, which a random search keeps mispredicting.
    llvmlite.binding.set_option("mohea", "-x86-cmov-converter=false")

# numpy's error model leaves out the test for a division by zero.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Inlined, a bundle of arrays costs nothing to pass.
_INNER_OPTIONS: dict[str, Any] = {**_OPTIONS, "_nrt": False, "forceinline": True}
if IS_NUMBA_TRIED:
    _INNER_OPTIONS["pipeline_class"] = PartCompiler

HUGE = 2**62  # more than any time or cost: where a search for a minimum begins

# An unsigned index turns signed with this wherever it meets a signed one, so that each function compiles only once.
signed = cast(Callable[[Any], int], np.int64)
# An index turns unsigned with this, so that numba adds no test for a negative one.
unsigned = cast(Callable[[Any], int], np.uint32)


def allocating_kernel(function: Function) -> Function:
    """Compile an entry point that may allocate, for work outside the search's inner loops."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    attach_cache(compiled, function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile an entry point that cannot allocate. It is called through a shell, whose runtime frees the arguments."""
    # Without the shell numba would leak every Generator passed in. Its parameters are spelled out, because with
    # *arguments numba would work out all their types in Python at every call.
    names = ", ".join(inspect.signature(function).parameters)
    source = f"def {function.__name__}({names}): return body({names})"
    scope: dict[str, Any] = {"body": inner(function), "__name__": function.__module__}
    exec(compile(source, inspect.getfile(function), "exec"), scope)
    return cast(Function, allocating_kernel(scope[function.__name__]))


def inner(function: Function) -> Function:
    """Let kernels call a function."""
    return register_jitable(**_INNER_OPTIONS)(function)


def seldom_called(function: Function) -> Function:
    """Let kernels call a function that is compiled only once, and not again into each caller."""
    return register_jitable(**{**_INNER_OPTIONS, "forceinline": False})(function)


@inner
def below(rng: np.random.Generator, limit: int) -> int:
    """A random whole number from 0 to limit - 1."""
    return int(rng.random() * limit)


@inner
def only_if(condition: bool, amount: Amount) -> Amount:
    """The amount if the condition holds, or else 0. It has no branch, for conditions that are as good as random."""
    return amount * condition


@inner
def largest(amounts: Integers) -> int:
    """The largest of some amounts, none negative. Unlike `max`, it needs no runtime to refuse an empty array."""
    most = 0
    for amount in amounts:
        most = max(most, amount)
    return most


def lowest_bit(bits: np.uint64) -> int:
    """The place of the lowest bit that is set."""
    lowest_alone = int(bits) & -int(bits)
    return lowest_alone.bit_length() - 1


@overload(lowest_bit, jit_options=cast(Any, _INNER_OPTIONS), strict=False)
def _compiled_lowest_bit(bits: Any) -> Any:
    """In a kernel, `lowest_bit` is one instruction."""
    return lambda bits: np.int64(trailing_zeros(bits))  # type: ignore[call-arg]
