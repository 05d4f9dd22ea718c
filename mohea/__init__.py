"""mohea: the whole trade-off between finishing early and spending little in a flexible job shop.

The names in `__all__` are public. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError
from fjsp.version import __version__

if TYPE_CHECKING:
    from fjsp.model.instance import Instance
    from mohea.api.checking import Check, check
    from mohea.api.functions import from_tables, read, replan, solve
    from mohea.api.shop_builder import ShopBuilder
    from mohea.choosing.choice import NoPlan
    from mohea.results.plan import Plan
    from mohea.results.result import Result, load
    from mohea.solving.errors import Interrupted, RunError
    from mohea.solving.watching import Progress
    from variator.custom.interface import Candidate, Problem

__all__ = [
    "Candidate",
    "Check",
    "InputError",
    "Instance",
    "Interrupted",
    "NoPlan",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "RunError",
    "ShopBuilder",
    "__version__",
    "check",
    "from_tables",
    "load",
    "read",
    "replan",
    "solve",
]

# Imported on first use, so that each command loads only what it needs.
_HOMES = {
    "fjsp.model.instance": ("Instance",),
    "mohea.api.functions": ("from_tables", "read", "replan", "solve"),
    "mohea.api.shop_builder": ("ShopBuilder",),
    "mohea.api.checking": ("Check", "check"),
    "mohea.choosing.choice": ("NoPlan",),
    "mohea.results.plan": ("Plan",),
    "mohea.results.result": ("Result", "load"),
    "mohea.solving.errors": ("Interrupted", "RunError"),
    "mohea.solving.watching": ("Progress",),
    "variator.custom.interface": ("Candidate", "Problem"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'mohea' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
