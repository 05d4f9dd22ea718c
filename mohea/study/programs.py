"""The programs that a study's config names: outside selectors, their parameters, and algorithms in the user's files."""

import hashlib
import shlex
from collections.abc import Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from fjsp.errors import InputError
from mohea.solving.selector import BUILT_IN, command_of, is_file, selector_for
from mohea.study.fronts import read_text
from mohea.study.runs import Recipe
from mohea.study.toml_section import TomlSection
from pisa_protocol import ParameterError
from variator.settings import ALGORITHMS, Settings, source_of


def with_programs(recipe: Recipe, section: TomlSection) -> Recipe:
    """Paths start at the config's folder."""
    folder, programs, files = section.path.parent.absolute(), {}, []
    if recipe.algorithm not in ALGORITHMS:
        programs["folder"] = str(folder)
        with section.blaming("algorithm"):
            files.append(source_of(recipe.algorithm, folder) or _installed(recipe.algorithm))
    if recipe.selector and recipe.selector not in BUILT_IN:
        with section.blaming("selectors"):
            command = command_of(recipe.selector, folder)
        programs["command"] = shlex.join(command)
        files += [Path(word) for word in command if is_file(word) and Path(word).is_relative_to(folder)] or [
            Path(command[0])
        ]
    if parameters := _parameter_file(section, recipe.selector):
        with section.blaming("selector_params"):
            programs["parameters"] = _parameters(folder / parameters, recipe.selector)
    contents = [*(file.read_bytes() for file in files), programs.get("parameters", "").encode()]
    digest = hashlib.sha256(b"\0".join(contents)).hexdigest() if programs else ""
    return replace(recipe, programs=programs, digest=digest)


def labels_of(selectors: Sequence[str | None]) -> list[str]:
    """A program goes by its file's name, unless two have the same."""
    stems = [Path((selector or "").split()[-1] if selector and selector.strip() else "").stem for selector in selectors]
    return [stem if stems.count(stem) == 1 else str(selector) for stem, selector in zip(stems, selectors, strict=True)]


def _installed(algorithm: str) -> Path:
    module = algorithm.rpartition(":")[0]
    try:
        spec = None if module.endswith(".py") else find_spec(module)
    except (ImportError, ValueError):
        spec = None
    if not (spec and spec.origin and Path(spec.origin).is_file()):
        raise InputError(f"the algorithm's module {module} is neither beside this file nor installed")
    return Path(spec.origin)


def _parameter_file(section: TomlSection, selector: str | None) -> str | None:
    """One for all of an algorithm's selectors, or a table with one for some."""
    if not isinstance(section.values.get("selector_params"), dict):
        return section.get("selector_params", str)
    files, named = section.section("selector_params"), section.values.get("selectors", BUILT_IN[:1])
    files.allow(*named)
    return files.get(selector or "", str)


def _parameters(path: Path, selector: str | None) -> str:
    try:
        if selector in BUILT_IN:
            selector_for(Settings(selector=selector), path)
    except ParameterError as error:
        raise InputError(str(error)) from None
    return read_text(path)
