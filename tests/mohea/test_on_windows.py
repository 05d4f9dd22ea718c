"""What other tests show with algorithms of their own, here with the tuned search, since Wine compiles slowly."""

import json
import shutil

import pytest

from tests.signalling import windows_only
from tests.support import ROOT, ended, program, run_mohea

pytestmark = [pytest.mark.windows, windows_only]
STUDY = """
format = 1
instances = ["mf01"]
runs = 1

[algorithms.tuned]
selectors = ["nsga2", "tournament_selector.py"]
generations = 2
"""


def test_a_pair_started_by_hand_writes_its_front(bench):
    bench.configure(12, 6, 6)
    selector = bench.start(program("spea2"))
    status, printed, errors = ended(bench.start(program("variator"), "instance mf01\nalgorithm tuned\nmaxgen 3"))
    assert status == 0, errors
    assert ended(selector)[0] == 0
    front = json.loads((bench.folder / "fjsp_output.json").read_bytes())["front"]
    assert printed.splitlines()[1:] == ["{} {}".format(*point["values"]) for point in front]


def test_a_local_study_runs_a_selector_whose_path_has_a_space_and_an_apostrophe(tmp_path):
    folder = shutil.copytree(ROOT / "examples", tmp_path / "Jo's study")
    (folder / "study.toml").write_text(STUDY)
    done = run_mohea("study", folder / "study.toml", "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert "tuned/tournament_selector" in done.stdout
    assert len(list((tmp_path / "out/runs").iterdir())) == 2
