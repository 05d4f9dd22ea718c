import shutil
import sys

import numpy as np
import pytest

import mohea
from fjsp.model.build.builder import build_shop
from fjsp.timing.objectives import OBJECTIVES
from tests.mohea.runs import essence
from tests.real_shops import Naive, random_spec
from tests.support import ROOT, run_mohea
from variator.custom.adapter import OwnAlgorithmAdapter
from variator.run.generations import SearchRun
from variator.run.observer import Observer
from variator.settings import Settings

EXAMPLE = f"{ROOT}/examples/random_keys.py:RandomKeys"
SMALL = {"population": 20}
FAULTY_ALGORITHMS = """\
class Few:
    def __init__(self, problem): pass
    def first_population(self, size, rng): return []
    offspring = None
class Broken(Few):
    def first_population(self, size, rng):
        return 1 / 0
"""


def test_the_docs_show_the_example_whole():
    assert (ROOT / "examples/random_keys.py").read_text() in (ROOT / "docs/algorithms.md").read_text()


def test_the_example_improves_resumes_exactly_and_is_never_named_by_stored_data(tmp_path):
    shutil.copy(ROOT / "examples/random_keys.py", tmp_path / "mine.py")
    (tmp_path / "config").write_text("population 20\n")
    first = ("solve", "mf01", "--out", "run", "--config", "config")
    own = ("--algorithm", "mine.py:RandomKeys")
    assert run_mohea(*first, *own, "--generations", 5, cwd=tmp_path).returncode == 0
    refused = run_mohea(*first, "--resume", "--generations", 30, cwd=tmp_path)
    assert refused.returncode == 2
    assert "name it with --algorithm" in refused.stderr
    assert run_mohea(*first, *own, "--resume", "--generations", 30, cwd=tmp_path).returncode == 0
    whole = mohea.solve("mf01", algorithm=EXAMPLE, generations=30, settings=SMALL)
    assert essence(mohea.load(tmp_path / "run")) == essence(whole)
    assert whole.counts["evaluations"] == 31 * 20
    assert whole.history[-1]["hypervolume"] > whole.history[0]["hypervolume"]


def test_a_class_serves_in_python_on_a_real_shop(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    from random_keys import RandomKeys

    result = mohea.solve("factory", algorithm=RandomKeys, generations=2, settings=SMALL, objectives="cost,max-workload")
    assert result.settings["algorithm"] == "random_keys:RandomKeys"
    assert result.objectives == ("cost", "max-workload")


def problem_of(instance, objectives, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    settings = Settings(algorithm=EXAMPLE, objectives=",".join(objectives), population=1, maxgen=0).completed(instance)
    run = SearchRun(instance, settings, Observer(print, supervised=False), lambda: False)
    run.finish()
    assert isinstance(run.algorithm, OwnAlgorithmAdapter)
    return run.algorithm._algorithm.problem


@pytest.mark.parametrize("seed", range(20))
def test_an_evaluation_is_that_of_a_naive_scheduler(seed, monkeypatch):
    spec = random_spec(seed, jobs=5, steps=4)
    shop = build_shop("shop", spec)
    objectives = ("cost", "total-workload", "max-workload", "tardiness")
    problem = problem_of(shop, objectives, monkeypatch)
    rng = np.random.default_rng(seed)
    machines = [rng.choice(able) for able in problem.machines]
    made = problem.evaluate(machines, rng.permutation(len(machines)))
    placed = [(shop.operations[operation], shop.machines[machines[operation]]) for operation in made.order]
    starts, values = Naive(spec).schedule(placed)
    assert made.starts.tolist() == [starts[key] for key in shop.operations]
    assert made.values == tuple(float(values[OBJECTIVES.index(name)]) for name in objectives)
    assert problem.evaluate(machines, made.order).order.tolist() == made.order.tolist()


@pytest.mark.parametrize(
    ("machines", "order", "message"),
    [
        ([9] * 8, range(8), "operation 0 cannot run on machine 9"),
        ([0] * 8, [0] * 8, "each operation from 0 to 7 once"),
        ([0] * 7, range(8), "machines must be 8 whole numbers"),
    ],
)
def test_a_bad_evaluation_says_why(machines, order, message, monkeypatch):
    with pytest.raises(ValueError, match=message):
        problem_of(mohea.read("mf01"), ["cost"], monkeypatch).evaluate(machines, order)


@pytest.mark.parametrize(
    ("name", "error", "message"),
    [
        ("absent:Few", mohea.InputError, "module absent is neither in"),
        ("mine:Fwe", mohea.InputError, "has no Fwe .did you mean Few"),
        ("mine:Few", mohea.InputError, "first_population must return size = 200 candidates, not 0"),
        ("mine:Broken", mohea.RunError, '(?s)mine.py", line 7.*ZeroDivisionError'),
    ],
)
def test_a_faulty_algorithm_is_named(tmp_path, monkeypatch, name, error, message):
    (tmp_path / "mine.py").write_text(FAULTY_ALGORITHMS)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=message):
        mohea.solve("mf01", algorithm=name)
