"""mohea: the whole trade-off between finishing early and spending little in a flexible job shop.

The names in `__all__` are public. Every submodule is internal.

Each command imports this package, but needs only a part of it. So a public name is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fjsp.errors import InputError as InputError
from fjsp.version import __version__ as __version__

# For editors and type checkers. A test holds these imports equal to `_MODULE_OF`.
if TYPE_CHECKING:
    from fjsp.model.instance import Instance as Instance
    from mohea.api.checking import Check as Check
    from mohea.api.checking import check as check
    from mohea.api.functions import from_tables as from_tables
    from mohea.api.functions import quote as quote
    from mohea.api.functions import read as read
    from mohea.api.functions import replan as replan
    from mohea.api.functions import solve as solve
    from mohea.api.shop_builder import ShopBuilder as ShopBuilder
    from mohea.choosing.limits import NoPlan as NoPlan
    from mohea.quoting.promises import Promise as Promise
    from mohea.quoting.quotes import Quote as Quote
    from mohea.results.plan import Plan as Plan
    from mohea.results.result import Result as Result
    from mohea.results.result import load as load
    from mohea.solving.errors import Interrupted as Interrupted
    from mohea.solving.errors import RunError as RunError
    from mohea.solving.watching import Progress as Progress
    from variator.custom.interface import Candidate as Candidate
    from variator.custom.interface import Problem as Problem

_MODULE_OF = {
    "Instance": "fjsp.model.instance",
    "Check": "mohea.api.checking",
    "check": "mohea.api.checking",
    "from_tables": "mohea.api.functions",
    "quote": "mohea.api.functions",
    "read": "mohea.api.functions",
    "replan": "mohea.api.functions",
    "solve": "mohea.api.functions",
    "ShopBuilder": "mohea.api.shop_builder",
    "NoPlan": "mohea.choosing.limits",
    "Promise": "mohea.quoting.promises",
    "Quote": "mohea.quoting.quotes",
    "Plan": "mohea.results.plan",
    "Result": "mohea.results.result",
    "load": "mohea.results.result",
    "Interrupted": "mohea.solving.errors",
    "RunError": "mohea.solving.errors",
    "Progress": "mohea.solving.watching",
    "Candidate": "variator.custom.interface",
    "Problem": "variator.custom.interface",
}

__all__ = sorted(["InputError", "__version__", *_MODULE_OF])


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'mohea' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return __all__
