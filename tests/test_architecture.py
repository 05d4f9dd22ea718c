import ast
import subprocess
import sys

import pytest

from tests.support import ROOT

# From the top down. A module may import from its own part and from lower floors, but not from a neighbour.
FLOORS = {
    "": [["mohea"], ["variator", "pisa_selectors"], ["fjsp", "pisa_protocol"]],
    "variator.": [
        ["__main__"],
        ["program"],
        ["pairing"],
        ["run"],
        ["custom"],
        ["tuned", "paper", "rivals"],
        ["search"],
        ["settings"],
    ],
    "fjsp.": [
        ["formats", "generator", "plant_generator"],
        ["result_file", "proofs"],
        ["result", "relaxation"],
        ["checker", "bounds", "retiming"],
        ["model"],
        ["bundled", "curve", "errors", "markup", "messages", "storage", "version"],
    ],
}


def imports():
    for package in ("mohea", "variator", "fjsp", "pisa_protocol", "selectors/pisa_selectors"):
        for path in (ROOT / package).rglob("*.py"):
            module = ".".join(path.relative_to((ROOT / package).parent).with_suffix("").parts)
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                    yield from ((module, name) for name in names)


@pytest.mark.parametrize("prefix", FLOORS)
def test_imports_point_down(prefix):
    floor = {part: number for number, parts in enumerate(FLOORS[prefix]) for part in parts}
    inside = [pair for pair in imports() if all(name.startswith(prefix) for name in pair)]
    pairs = {tuple(name.removeprefix(prefix).split(".")[0] for name in pair) for pair in inside}
    ours = {(user, used) for user, used in pairs if used in floor and user != used}
    assert ours
    assert [(user, used) for user, used in ours if floor[user] >= floor[used]] == []


def test_selectors_know_nothing_of_scheduling():
    assert not [pair for pair in imports() if pair[0].startswith("pisa_selectors") and pair[1].startswith("fjsp")]


def test_the_standard_selectors_module_is_not_shadowed():
    assert not (ROOT / "selectors/__init__.py").exists()


def test_the_solve_command_loads_no_heavy_package():
    script = "import sys, mohea.cli.solve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "matplotlib", "plotly", "scipy", "dask", "openpyxl"} & set(loaded)
