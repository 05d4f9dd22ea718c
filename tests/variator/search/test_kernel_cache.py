"""Each run is a process of its own, with a cache of its own and one small kernel."""

import os
import subprocess
import sys

import pytest

from mohea.solving.processes import _environment

SCRIPT = """
{prelude}
import numpy as np
from numba.core import event
from variator.search import archive, kernel_cache

with event.install_recorder("numba:compile") as compiled:
    alive = archive._thin_by_area(np.array([[0, 1.0], [0.5, 0.5], [1, 0]]), np.array([True, False, True]), 1)
print(alive.tolist(), bool(compiled.buffer), *kernel_cache.complaints)
"""
COMPILED = "[True, False, True] True"
LOADED = "[True, False, True] False"


def run(folder, prelude="", **environment):
    variables = os.environ | {"NUMBA_CACHE_DIR": "cache", "TMPDIR": str(folder)} | environment
    command = [sys.executable, "-c", SCRIPT.format(prelude=prelude)]
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, check=True).stdout.strip()


def test_a_damaged_file_costs_one_compilation(tmp_path):
    assert run(tmp_path) == COMPILED
    (file,) = tmp_path.glob("cache/**/*.nbc")
    whole = file.read_bytes()
    for damaged in (b"", whole[:1000], whole[:2000] + bytes(4096) + whole[6096:]):
        file.write_bytes(damaged)
        assert run(tmp_path) == COMPILED
    assert run(tmp_path) == LOADED


def test_a_constant_from_outside_the_package_is_never_stale(tmp_path):
    (tmp_path / "outside.py").write_text("import os\nLIMIT = int(os.environ['LIMIT'])\n")
    (tmp_path / "probe.py").write_text(
        "from outside import LIMIT\n"
        "from variator.search.kernel import inner, kernel\n"
        "@inner\ndef limit(): return LIMIT\n"
        "@kernel\ndef capped(number): return min(number, limit())\n"
    )
    prelude = "import probe; print(probe.capped(9)); raise SystemExit"
    assert [run(tmp_path, prelude, LIMIT=limit) for limit in "343"] == ["3", "4", "3"]
    assert len(list(tmp_path.glob("cache/**/*.nbc"))) == 2


def test_a_full_disk_is_named_and_the_run_goes_on(tmp_path):
    prelude = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    assert run(tmp_path, prelude).startswith(f"{COMPILED} warning: compiled kernels cannot be kept in {tmp_path}/cache")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_with_no_home_a_temporary_folder_serves(tmp_path):
    prelude = "import platformdirs\ndef homeless(_): raise RuntimeError\nplatformdirs.user_cache_path = homeless"
    assert run(tmp_path, prelude, NUMBA_CACHE_DIR="") == COMPILED
    assert list(tmp_path.glob("mohea-*/**/*.nbc"))


@pytest.mark.parametrize("name", ["NUMBA_CACHE_DIR", "TMPDIR"])
def test_a_relative_folder_means_the_same_to_the_variator(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(name, "cache")
    assert _environment()[name] == str(tmp_path / "cache")
