"""Systems unlike ours, as far as this one can stand in for them."""

import os
import subprocess
import sys

import pytest

import mohea
from tests.mohea.runs import QUICK

AS_WINDOWS = """
import os, signal, sys
import platformdirs  # on a real Windows it does not ask for getuid
sys.modules["fcntl"] = None
del os.getuid, os.killpg, os.fork, signal.SIGHUP, signal.SIGKILL
from mohea.cli import main
main()
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    mohea.solve("factory", generations=1, settings=QUICK, out=folder)
    return folder


def as_windows(folder, *arguments):
    command = [sys.executable, "-c", AS_WINDOWS, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_without_posix_everything_but_solving_works(run):
    for line in ("--help", "init shop.xlsx", "pick . --out plan.xlsx", "check shop.xlsx plan.xlsx", "assess ."):
        done = as_windows(run, *line.split())
        assert done.returncode == 0, line
        assert "Traceback" not in done.stderr
    for line in ("solve factory", "replan factory plan.xlsx --now 0"):
        done = as_windows(run, *line.split())
        assert done.returncode == 2, line
        assert "WSL" in done.stderr
        assert not (run / "runs").exists()


def test_a_latin_1_terminal_gets_what_it_lacks_spelled_out(run):
    command = [sys.executable, "-m", "mohea", "pick", run]
    environment = os.environ | {"PYTHONIOENCODING": "latin-1"}
    assert b" EUR" in subprocess.run(command, env=environment, capture_output=True, check=True).stdout
