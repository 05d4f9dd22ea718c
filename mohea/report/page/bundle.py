"""Joins the page's JavaScript modules into one, since a page that is a single file can import nothing.

The modules then share one scope. So they import only by name, without renaming, and no two may declare the same
top-level name. Top-level statements are known by their first column, as the formatter indents everything else.
"""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath

_IMPORT = re.compile(r'^import \{(?P<names>[^}]*)\} from "\./(?P<file>[\w/-]+\.js)";\n', re.MULTILINE)
_OTHER_LINKAGE = re.compile(r"^(?:import\b|export (?:default\b|[{*])).*", re.MULTILINE)
_DECLARATION = re.compile(
    r"^(?:export )?(?:async )?(?:function\*?|class|const|let|var) (?P<target>[\w$]+|\{[^}]*\}|\[[^\]]*\])", re.MULTILINE
)
_BOUND_NAME = re.compile(r"[\w$]+(?![\w$]|\s*:)")  # in { key: name }, only the name is declared


class BundleError(Exception):
    """The modules would not mean the same once they are joined."""


def bundle(entry: Path) -> str:
    """A module and all that it imports from its folder and those below, each after those that it imports."""
    bodies: dict[str, str] = {}
    imports: dict[str, list[str]] = {}
    to_read = [entry.name]
    while to_read:
        file = to_read.pop()
        if file not in bodies:
            bodies[file], imported = _split(entry.parent / file)
            imports[file] = [str(PurePosixPath(file).parent / name) for name in imported]
            to_read += imports[file]
    _refuse_collisions(bodies)
    try:
        order = list(TopologicalSorter(imports).static_order())
    except CycleError as error:
        _, circle = error.args
        raise BundleError(f"these scripts import each other in a circle: {', '.join(circle)}") from None
    return "\n".join(bodies[file] for file in order)


def _split(module: Path) -> tuple[str, list[str]]:
    """A module's text without its imports, and the files that it imports."""
    text = module.read_text(encoding="utf-8")
    files = []
    for statement in _IMPORT.finditer(text):
        if " as " in statement["names"]:
            raise BundleError(f"{module.name} renames what it imports from {statement['file']}")
        files.append(statement["file"])
    body = _IMPORT.sub("", text)
    unsupported = _OTHER_LINKAGE.search(body)
    if unsupported:
        raise BundleError(f"{module.name} has a statement that cannot be joined: {unsupported.group()}")
    return body, files


def _refuse_collisions(bodies: dict[str, str]) -> None:
    declared_in: dict[str, str] = {}
    for file, body in bodies.items():
        for declaration in _DECLARATION.finditer(body):
            for name in _BOUND_NAME.findall(declaration["target"]):
                if name in declared_in:
                    raise BundleError(f"{declared_in[name]} and {file} both declare {name}")
                declared_in[name] = file
