"""mohea: the whole trade-off between finishing early and spending little in a flexible job shop.

The names in `__all__` are public. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError
from fjsp.version import __version__

if TYPE_CHECKING:
    from fjsp.model.instance import Instance
    from fjsp.result import Plan
    from mohea.api import read, replan, solve
    from mohea.choice import NoPlan
    from mohea.result import Result, load
    from mohea.solving.errors import Interrupted, RunError
    from variator.custom.interface import Candidate, Problem

__all__ = [
    "Candidate",
    "InputError",
    "Instance",
    "Interrupted",
    "NoPlan",
    "Plan",
    "Problem",
    "Result",
    "RunError",
    "__version__",
    "load",
    "read",
    "replan",
    "solve",
]

# Imported on first use, so that each command loads only what it needs.
_HOMES = {
    "Candidate": "variator.custom.interface",
    "Problem": "variator.custom.interface",
    "Instance": "fjsp.model.instance",
    "Plan": "fjsp.result",
    "load": "mohea.result",
    "read": "mohea.api",
    "replan": "mohea.api",
    "solve": "mohea.api",
    "NoPlan": "mohea.choice",
    "Result": "mohea.result",
    "Interrupted": "mohea.solving.errors",
    "RunError": "mohea.solving.errors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mohea' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
