"""The names of the package `mohea`, which are imported on first use."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import mohea


@pytest.mark.parametrize("name", mohea.__all__)
def test_every_public_name_resolves(name):
    assert getattr(mohea, name)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="has no attribute 'sovle'"):
        _ = mohea.sovle


def test_type_checkers_are_shown_the_same_names_from_the_same_modules():
    tree = ast.parse(Path(mohea.__file__).read_text())
    (for_type_checkers,) = (node for node in tree.body if isinstance(node, ast.If))
    module_of = {alias.name: statement.module for statement in for_type_checkers.body for alias in statement.names}
    assert module_of == mohea._MODULE_OF


def test_importing_the_package_loads_no_submodule_and_not_numpy():
    script = "import sys, mohea; print([name for name in sys.modules if name.startswith(('mohea.', 'numpy'))])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
