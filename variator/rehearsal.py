"""Finding out which kernels a search will call, and with what types, before any is compiled.

The search is run on a tiny sample of its kind of shop, with the kernels as plain Python. So no list of kernels is kept.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numba
from numba.core.registry import CPUDispatcher

from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import CREW_PARTS, PARTS, with_parts
from variator.run.generations import SearchRun
from variator.run.observer import Observer
from variator.settings import Settings
from variator.shop_kinds import ShopKind

_PARTS_OF_SAMPLE = {
    ShopKind.PLAIN: (),
    ShopKind.REAL: PARTS,
    ShopKind.REAL_PADDED: PARTS,
    ShopKind.CREWS: PARTS + CREW_PARTS,
    ShopKind.CREWS_PADDED: PARTS + CREW_PARTS,
}


class KernelCall(NamedTuple):
    """One compilation that a run needs."""

    kernel: Any  # numba's dispatcher
    types: tuple[Any, ...]  # of its arguments


def rehearse(kind: ShopKind, note: Callable[[KernelCall], object], say: Callable[[str], None]) -> None:
    """Search a sample from start to finish, and `note` each call of a kernel that this process has not loaded."""
    shop = generate("sample", operations_per_job=[2, 2, 2], machines=2, seed=1, options=2)
    if _PARTS_OF_SAMPLE[kind]:
        shop = with_parts(shop, _PARTS_OF_SAMPLE[kind], seed=1)
    allowance = "20%" if kind.is_padded else None
    settings = Settings(allowance=allowance, maxgen=2, population=2, offspring=2, walk_steps=1, threads=1)
    shop = settings.applied_to(shop)

    with _interpreted(note), warnings.catch_warnings(action="ignore"):  # numpy warns where machine code wraps around
        run = SearchRun(shop, settings.completed(shop), Observer(say, supervised=False), interrupted=lambda: False)
        try:
            while run.advance(run.state.latest, run.state.latest):
                pass
        finally:
            run.finish()


@contextmanager
def _interpreted(note: Callable[[KernelCall], object]) -> Iterator[None]:
    """Wherever numba would compile a kernel for a call, note the call and run the kernel's source instead."""
    is_in_kernel = False

    def source_of(kernel: Any, *_arguments: object) -> Callable[..., object]:
        def run_source(*arguments: object) -> object:
            nonlocal is_in_kernel
            if is_in_kernel:  # so it is compiled into its caller
                return kernel.py_func(*arguments)
            note(KernelCall(kernel, tuple(map(numba.typeof, arguments))))
            is_in_kernel = True
            try:
                return kernel.py_func(*arguments)
            finally:
                is_in_kernel = False

        return run_source

    CPUDispatcher._compile_for_args = source_of  # type: ignore[attr-defined]
    try:
        yield
    finally:
        del CPUDispatcher._compile_for_args  # type: ignore[attr-defined]  # which uncovers that of its base class
