"""The layout of docs/architecture.md. Imports inside functions and under TYPE_CHECKING count like any other."""

import ast
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache

import pytest

from fjsp.model.precedence import cycle_in
from tests.support import ROOT

SOURCES = ("mohea", "variator", "fjsp", "pisa_protocol", "selectors/pisa_selectors", "mohea_system")

# The subpackages of a package, from the top down. One may import from lower floors, but not from its own.
FLOORS = {
    "": [["mohea"], ["variator", "pisa_selectors"], ["fjsp", "pisa_protocol"], ["mohea_system"]],
    "fjsp": [["formats", "generate"], ["results"], ["bounds"], ["timing"], ["model"]],
    "fjsp.model": [["build", "replan"]],
    "fjsp.formats": [["shop", "schedules", "benchmarks"], ["columns"], ["grid"], ["text"]],
    "variator": [["run"], ["tuned", "paper", "rivals", "custom"], ["evaluation"], ["search"]],
    "variator.tuned": [["crews"], ["tabu", "annealing"]],
    "mohea": [
        ["cli"],
        ["web", "study", "api"],
        ["board"],
        ["quoting"],
        ["solving", "replanning", "proving"],
        ["results"],
        ["report"],
        ["choosing"],
    ],
    "mohea.report": [["page"], ["charts"], ["tables"], ["text"]],
}


@cache
def syntax_trees():
    """Each module's tree, by its dotted name. A package's own module is called `package.__init__`."""
    trees = {}
    for source in SOURCES:
        folder = ROOT / source
        for path in sorted(folder.rglob("*.py")):
            name = ".".join(path.relative_to(folder.parent).with_suffix("").parts)
            trees[name] = ast.parse(path.read_text(encoding="utf-8"))
    return trees


def packages():
    return ["", *(name.removesuffix(".__init__") for name in syntax_trees() if name.endswith(".__init__"))]


def module_behind(name):
    """The module of ours that defines a dotted name, or None for a library's."""
    while name:
        for candidate in (name, f"{name}.__init__"):
            if candidate in syntax_trees():
                return candidate
        name = name.rpartition(".")[0]
    return None


def imported_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def names_in(tree):
    """The names that a module imports, and its attributes of plain names, such as os.name."""
    yield from imported_names(tree)
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            yield f"{node.value.id}.{node.attr}"


@cache
def imports():
    """The pairs (importing module, imported module)."""
    pairs = {(user, module_behind(name)) for user, tree in syntax_trees().items() for name in imported_names(tree)}
    return sorted((user, used) for user, used in pairs if used)


def imports_between_parts(package):
    """The imports between a package's modules and subpackages, each with one example."""
    prefix = f"{package}." if package else ""
    examples = {}
    for user, used in imports():
        if user.startswith(prefix) and used.startswith(prefix):
            user_part = user.removeprefix(prefix).split(".")[0]
            used_part = used.removeprefix(prefix).split(".")[0]
            if user_part != used_part:
                examples[user_part, used_part] = f"{user} imports {used}"
    return examples


@pytest.mark.parametrize("package", packages())
def test_the_parts_of_a_package_import_each_other_in_no_circle(package):
    assert cycle_in(imports_between_parts(package)) == []


@pytest.mark.parametrize("package", FLOORS)
def test_imports_point_down(package):
    floor = {part: number for number, parts in enumerate(FLOORS[package]) for part in parts}
    upward = [
        example
        for (user, used), example in imports_between_parts(package).items()
        if user in floor and used in floor and floor[user] >= floor[used]
    ]
    assert upward == []


@pytest.mark.parametrize("package", FLOORS)
def test_every_subpackage_has_a_floor(package):
    subpackages = {name.rpartition(".")[2] for name in packages() if name and name.rpartition(".")[0] == package}
    assert subpackages == {part for parts in FLOORS[package] for part in parts}


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for module, tree in syntax_trees().items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(module)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_selectors_know_nothing_of_scheduling():
    used_by_selectors = {used.split(".")[0] for user, used in imports() if user.startswith("pisa_selectors")}
    assert used_by_selectors == {"pisa_selectors", "pisa_protocol"}


def test_only_one_package_asks_which_system_this_is():
    telltale = re.compile(r"\b(sys\.platform|os\.name|fcntl|msvcrt|shlex|getuid|killpg|SIG(HUP|KILL|TERM|BREAK))\b")
    asking = {module for module, tree in syntax_trees().items() if telltale.search(" ".join(names_in(tree)))}
    assert {module.split(".")[0] for module in asking} == {"mohea_system"}, asking


def test_the_standard_selectors_module_is_not_shadowed():
    assert not (ROOT / "selectors/__init__.py").exists()


def test_the_solve_command_loads_no_heavy_package():
    script = "import sys, mohea.cli.solve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "matplotlib", "plotly", "scipy", "dask", "openpyxl"} & set(loaded)
