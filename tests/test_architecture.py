import ast
import subprocess
import sys

import pytest

from tests.support import ROOT

MAY_IMPORT = {
    "pisa_protocol": set(),
    "fjsp": set(),
    "pisa_selectors": {"pisa_protocol"},
    "variator": {"pisa_protocol", "fjsp"},
    "mohea": {"pisa_protocol", "fjsp", "pisa_selectors", "variator"},
}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_down(package):
    sources = list((ROOT / ("selectors" if package == "pisa_selectors" else package)).rglob("*.py"))
    assert sources
    for path in sources:
        nodes = list(ast.walk(ast.parse(path.read_text())))
        modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        ours = {module.split(".")[0] for module in modules} & set(MAY_IMPORT)
        assert ours <= MAY_IMPORT[package] | {package}, path


def test_the_standard_selectors_module_is_not_shadowed():
    assert not (ROOT / "selectors/__init__.py").exists()


def test_the_solve_command_loads_no_heavy_package():
    script = "import sys, mohea.cli.solve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "matplotlib", "plotly", "scipy", "dask", "openpyxl"} & set(loaded)
