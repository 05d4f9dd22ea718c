"""Finding the class that MODULE:CLASS names."""

import sys
from functools import reduce
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from fjsp.errors import InputError
from fjsp.messages import suggestion
from variator.settings import source_of

_METHODS = ("first_population", "offspring")


def class_named(algorithm: str, folder: Path) -> Any:
    module_name, _, name = algorithm.rpartition(":")
    module = _module(module_name, source_of(algorithm, folder), folder)
    try:
        found = reduce(getattr, name.split("."), module)
    except AttributeError:
        raise InputError(
            f"the algorithm {algorithm}: {module_name} has no {name}{suggestion(name, dir(module))}"
        ) from None
    if lacked := [method for method in _METHODS if not hasattr(found, method)]:
        raise InputError(f"the algorithm {algorithm} needs a method {' and a method '.join(lacked)}")
    return found


def _module(name: str, source: Path | None, folder: Path) -> ModuleType:
    sys.path.append(str(source.parent if source and name.endswith(".py") else folder))  # last, so that it hides nothing
    if source and (name.endswith(".py") or "." not in name):  # by its file: its name may be that of a loaded module
        spec = spec_from_file_location(f"_algorithm_{source.stem}", source)
        assert spec and spec.loader
        module = sys.modules[spec.name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module
    try:
        return import_module(name)
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):
            raise  # one that the module itself imports
        raise InputError(f"the algorithm's module {name} is neither in {folder} nor installed") from None
