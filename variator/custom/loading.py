"""Finding the class that MODULE:CLASS names."""

import sys
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from operator import attrgetter
from pathlib import Path
from types import ModuleType
from typing import Any

from fjsp.errors import InputError
from fjsp.messages import suggestion
from variator.settings import source_of

_METHODS = ("first_population", "offspring")  # that an algorithm must have


def class_named(algorithm: str, folder: Path) -> Any:
    """Import a user's algorithm, from a folder or from the installed packages."""
    module_name, _, class_name = algorithm.rpartition(":")
    module = _module(module_name, source_of(algorithm, folder), folder)
    try:
        found = attrgetter(class_name)(module)
    except AttributeError:
        hint = suggestion(class_name, dir(module))
        raise InputError(f"the algorithm {algorithm}: {module_name} has no {class_name}{hint}") from None
    missing = [method for method in _METHODS if not hasattr(found, method)]
    if missing:
        raise InputError(f"the algorithm {algorithm} needs a method {' and a method '.join(missing)}")
    return found


def _module(name: str, source: Path | None, folder: Path) -> ModuleType:
    """Import a module by its name or its file's. `source` is its file, if the folder has that."""
    is_file_name = name.endswith(".py")
    neighbours = source.parent if source and is_file_name else folder
    sys.path.append(str(neighbours))  # last, so that it hides nothing
    if source and (is_file_name or "." not in name):
        return _module_from_file(source)
    try:
        return import_module(name)
    except ModuleNotFoundError as error:
        is_itself_missing = f"{name}.".startswith(f"{error.name}.")
        if not is_itself_missing:
            raise  # one that the module imports
        raise InputError(f"the algorithm's module {name} is neither in {folder} nor installed") from None


def _module_from_file(source: Path) -> ModuleType:
    """Import a file under a name of its own, since its real one may be that of a loaded module."""
    spec = spec_from_file_location(f"_algorithm_{source.stem}", source)
    assert spec and spec.loader
    module = module_from_spec(spec)
    sys.modules[spec.name] = module
    spec.loader.exec_module(module)
    return module
