import json
import shutil

from mohea.study.config import read_study
from tests.support import ROOT, run_mohea

CONFIG = """
format = 1
instances = ["mf01"]
runs = 2

[algorithms._Mine]
algorithm = "random_keys:RandomKeys"
selectors = ["nsga2", "tournament_selector.py"]
selector_params = { "tournament_selector.py" = "params" }
generations = 2
settings = { population = 10 }
"""


def test_a_study_runs_the_users_algorithm_and_selector_and_repeats_only_what_was_edited(tmp_path):
    folder = shutil.copytree(ROOT / "examples", tmp_path / "my study")
    (folder / "study.toml").write_text(CONFIG)
    (folder / "params").write_text("seed 1\ntournament 3\n")
    done = run_mohea("study", folder / "study.toml", "--out", tmp_path / "out")
    assert done.returncode == 0
    assert "_Mine/tournament_selector" in done.stdout
    assert "hypervolume difference" in (tmp_path / "out/tables/all/values.csv").read_text()
    figure = (tmp_path / "out/figures/all/mf01.svg").read_text("utf-8")
    assert "_Mine/nsga2" in figure
    assert "makespan (time units)" in figure
    stored = {path.stem: json.loads(path.read_text()) for path in (tmp_path / "out/runs").iterdir()}
    assert str(tmp_path) not in json.dumps(stored)

    def kept():
        return [task.key in stored for task in read_study(folder / "study.toml").tasks.values()]

    assert kept() == [True] * 4
    (folder / "params").write_text("seed 1\ntournament 4\n")
    assert kept() == [True, False] * 2
    (folder / "random_keys.py").write_text("# changed")
    assert kept() == [False] * 4
