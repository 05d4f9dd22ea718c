"""Terminals unlike ours."""

import os
import subprocess
import sys

import mohea
from tests.mohea.runs import QUICK


def test_a_latin_1_terminal_gets_what_it_lacks_spelled_out(tmp_path):
    mohea.solve("factory", generations=1, settings=QUICK, out=tmp_path)
    command = [sys.executable, "-m", "mohea", "pick", tmp_path]
    environment = os.environ | {"PYTHONIOENCODING": "latin-1"}
    assert b" EUR" in subprocess.run(command, env=environment, capture_output=True, check=True).stdout
