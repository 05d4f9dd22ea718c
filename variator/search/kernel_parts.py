"""Compiling what a kernel calls no further than the kernel needs.

numba would optimise each callee and turn it into machine code, with its own callees inlined, and then do all that again
in each caller. Only the kernel's code ever runs. So here a callee is lowered and tidied, once, and the kernel is
optimised as a whole, which takes a third to a half of the time.
"""

# mypy: allow-untyped-calls

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, ClassVar

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# This leans on numba's internals, so a later version than those that it was tried with takes the slow way.
IS_NUMBA_TRIED = numba.version_info.short <= (0, 68)


class PartCompiler(Compiler):
    """numba's compiler, for a function that only compiled code calls."""

    # By function and arguments' types. numba itself would compile anew for each kind of caller.
    _compiled: ClassVar[dict[object, Any]] = {}

    def compile_extra(self, func: Callable[..., Any]) -> Any:
        key = (func, tuple(self.state.args))
        if key not in self._compiled:
            self.state.library = _PartLibrary(self.state.targetctx.codegen(), func.__qualname__)
            outcome = super().compile_extra(func)
            self._compiled[key] = outcome._replace(metadata=None)  # in which each user would insist on noting its time
        return self._compiled[key]


class _PartLibrary(JITCodeLibrary):
    """The LLVM code of one callee and its own callees. It is linked into its callers, and never run by itself."""

    @property
    def codegen(self) -> Any:
        """A stand-in: with no machine code, there is nowhere to put the function's Python environment."""
        return SimpleNamespace(set_env=lambda _name, _environment: None)

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    def _optimize_final_module(self) -> None:
        """Leave that to the kernel."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
