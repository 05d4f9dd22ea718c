"""Our programs with ETH's. PISA_BIN must hold ibea, nsga2, spea2, dtlz and monitor."""

import json

import numpy as np
import pytest

import mohea
from tests.support import PISA_BIN, ended, needs_originals, program

pytestmark = needs_originals
each_selector = pytest.mark.parametrize("name", ["ibea", "nsga2", "spea2"])

SELECTOR_PARAMETERS = "seed 11\ntournament 2\nindicator 0\nkappa 0.05\nrho 1.1\n"
DTLZ_PARAMETERS = """problem DTLZ2
seed 1
number_decision_variables 6
maxgen 50
outputfile points.txt
individual_mutation_probability 1
individual_recombination_probability 1
variable_mutation_probability 0.1
variable_swap_probability 0.5
variable_recombination_probability 1
eta_mutation 20
eta_recombination 15
use_symmetric_recombination 1
"""


def exit_statuses(*processes):
    return [status for status, _, _ in map(ended, processes)]


@each_selector
def test_dtlz_converges_with_our_selector(bench, name):
    bench.configure(40, 40, 40)
    pair = [bench.start([PISA_BIN / "dtlz"], DTLZ_PARAMETERS), bench.start(program(name), SELECTOR_PARAMETERS)]
    assert exit_statuses(*pair) == [0, 0]
    radius = np.linalg.norm(np.loadtxt(bench.folder / "points.txt")[:, 1:3], axis=1)
    assert len(radius) == 40
    assert np.median(radius) < 1.02


@each_selector
def test_their_selector_finds_mf01_even_from_a_long_path_with_spaces(tmp_path, monkeypatch, name):
    awkward = tmp_path / ("long name " * 15)
    awkward.mkdir()
    (awkward / name).symlink_to(PISA_BIN / name)
    monkeypatch.setattr("tempfile.tempdir", str(awkward))
    result = mohea.solve("mf01", selector=awkward / name, generations=15)
    assert len(result.front) == 15
    assert result.front[0].values == (5, 96)
    assert result.front[-1].values == (22, 35)


@each_selector
def test_several_runs_under_the_monitor(bench, name):
    for base in ("V_", "S_"):
        bench.configure(20, 20, 20, base=base)
    variator = bench.start(program("variator"), "instance mf01\nalgorithm paper-moea\nseed 1\nmaxgen 99\n", "V_")
    selector = bench.start(program(name), SELECTOR_PARAMETERS, "S_")
    settings = "seed 23\nnumberOfRuns 3\nnumberOfGenerations 4\noutputType online\noutputSet 0\ndebug 0\n"
    (bench.folder / "monitor").write_text(settings)
    monitor = bench.launch([PISA_BIN / "monitor", "param0", "V_", "param1", "S_", "monitor", "out", "0.01"])
    assert exit_statuses(monitor, variator, selector) == [0, 0, 0]
    final_fronts = (bench.folder / "out.4").read_text().strip().split("\n\n")
    assert len(set(final_fronts)) == 3
    seed = json.loads((bench.folder / "fjsp_output.json").read_text())["seed"]
    assert seed != 1
    assert f"seed {seed}\n" in (bench.folder / "param0").read_text()
