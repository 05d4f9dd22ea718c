"""The programs that a study's config names: outside selectors, their parameters, and algorithms in the user's files."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from fjsp.errors import InputError
from mohea.solving.selector import BUILT_IN_SELECTORS, command_of, is_file, selector_for
from mohea.study.fronts import read_text
from mohea.study.tasks import Recipe, UserPrograms
from mohea.study.toml_section import TomlSection
from mohea_system.shell import join_command
from pisa_protocol import ParameterError
from variator.settings import ALGORITHMS, Settings, source_of

DEFAULT_SELECTOR = BUILT_IN_SELECTORS[0]


def with_programs(recipe: Recipe, section: TomlSection) -> Recipe:
    """A recipe with the user's programs that it needs, and a digest of them. Paths start at the config's folder."""
    folder = section.path.parent.absolute()
    programs = UserPrograms()
    files = []

    if recipe.algorithm not in ALGORITHMS:
        programs = replace(programs, folder=str(folder))
        with section.blaming("algorithm"):
            files.append(source_of(recipe.algorithm, folder) or _installed_source(recipe.algorithm))

    if recipe.selector and recipe.selector not in BUILT_IN_SELECTORS:
        with section.blaming("selectors"):
            command = command_of(recipe.selector, folder)
        programs = replace(programs, command=join_command(command))
        files.extend(_files_of_command(command, folder))

    parameter_file = _parameter_file(section, recipe.selector)
    if parameter_file:
        with section.blaming("selector_params"):
            programs = replace(programs, parameters=_read_parameters(folder / parameter_file, recipe.selector))

    if programs == UserPrograms():
        return recipe
    return replace(recipe, programs=programs, digest=_digest(files, programs.parameters or ""))


def labels_of(selectors: Sequence[str | None]) -> list[str]:
    """A short name for each selector. A program goes by its file's name, unless two have the same."""
    stems = [_file_stem(selector or "") for selector in selectors]
    return [stem if stems.count(stem) == 1 else str(selector) for stem, selector in zip(stems, selectors, strict=True)]


def _file_stem(command_line: str) -> str:
    words = command_line.split()
    return Path(words[-1]).stem if words else ""


def _digest(files: Sequence[Path], parameters: str) -> str:
    """A hash that is part of the key of every stored run, so it must stay as it is."""
    contents = [file.read_bytes() for file in files]
    contents.append(parameters.encode())
    return hashlib.sha256(b"\0".join(contents)).hexdigest()


def _files_of_command(command: Sequence[str], folder: Path) -> list[Path]:
    """The files under the config's folder that a command names, or else its program."""
    own_files = [Path(word) for word in command if is_file(word) and Path(word).is_relative_to(folder)]
    return own_files or [Path(command[0])]


def _installed_source(algorithm: str) -> Path:
    """The file of the installed module in an algorithm's MODULE:CLASS."""
    module, _, _ = algorithm.rpartition(":")
    try:
        spec = None if module.endswith(".py") else find_spec(module)
    except (ImportError, ValueError):
        spec = None
    if not (spec and spec.origin and Path(spec.origin).is_file()):
        raise InputError(f"the algorithm's module {module} is neither beside this file nor installed")
    return Path(spec.origin)


def _parameter_file(section: TomlSection, selector: str | None) -> str | None:
    """A selector's parameter file. `selector_params` names one for all, or is a table with one for some selectors."""
    if not isinstance(section.values.get("selector_params"), dict):
        return section.get("selector_params", str)
    files = section.section("selector_params")
    files.allow(*section.values.get("selectors", [DEFAULT_SELECTOR]))
    return files.get(selector or "", str)


def _read_parameters(path: Path, selector: str | None) -> str:
    """The text of a selector's parameter file. That of a built-in selector is checked now, before any run."""
    if selector in BUILT_IN_SELECTORS:
        try:
            selector_for(Settings(selector=selector), path)
        except ParameterError as error:
            raise InputError(str(error)) from None
    return read_text(path)
