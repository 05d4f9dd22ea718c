import json

import pytest

from fjsp.bundled import CONFIGS
from fjsp.errors import InputError
from fjsp.results.stored_shop import fingerprint_of
from mohea.results.result import load
from mohea.study.config import read_study
from mohea.study.worker import perform
from tests.support import ROOT
from variator.paper.annealing import cooling_of
from variator.settings import Settings

CONFIG = """format = 1
instances = [
    "mf01",
]
runs = 2

[algorithms.paper]
selectors = ["ibea", "nsga2"]
generations = 3
settings = { population = 10 }

[algorithms.Bees]
algorithm = "habc"
evaluations = 900

[comparisons.Both]
of = ["paper/ibea", "Bees"]
"""
SHOP = "job,operation,machine,time,cost\nA,1,M,2,3\n"


@pytest.fixture
def read(tmp_path):
    def read(old="", new=""):
        assert old in CONFIG
        (tmp_path / "study.toml").write_text(CONFIG.replace(old, new, 1))
        return read_study(tmp_path / "study.toml")

    return read


def keys(study, contender):
    return {task.key for name, task in study.tasks.items() if name.contender == contender}


def test_a_study_is_instances_by_algorithms_by_selectors_by_seeds(read):
    assert list(read().tasks) == [
        ("mf01", name, seed) for seed in (1, 2) for name in ("paper/ibea", "paper/nsga2", "Bees")
    ]


@pytest.mark.parametrize(
    "change",
    [
        ("generations = 3", "generations = 4"),
        ("population = 10", "population = 12"),
        ("runs = 2", "runs = 2\nfirst_seed = 3"),
        ("runs = 2", 'runs = 2\nobjectives = ["cost", "makespan"]'),
        ('"mf01"', '"mf02-standin"'),
        ("generations = 3", 'generations = 3\nalgorithm = "paper-moea"'),
    ],
)
def test_a_change_to_the_search_changes_the_keys_of_its_runs(read, change):
    assert keys(read(), "paper/ibea").isdisjoint(keys(read(*change), "paper/ibea"))


def test_other_changes_keep_them(read):
    assert keys(read(), "Bees") == keys(read("generations = 3", "generations = 4"), "Bees")
    assert keys(read(), "Bees") < keys(read("runs = 2", 'runs = 3\ntitle = "More"'), "Bees")


def test_an_instance_is_known_by_its_content_and_found_beside_the_config(read, tmp_path):
    for folder, text in (("old", SHOP), ("new", SHOP.replace("2,3", "2,4"))):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "shop.csv").write_text(text)
    study = read('"mf01"', '"old/shop.csv", "new/shop.csv"')
    assert list(study.problems) == ["old/shop.csv", "new/shop.csv"]
    assert len(keys(study, "Bees")) == 4


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("format = 1", "format = 2", 1, "reads studies of format 1, not 2"),
        ("format = 1", "", None, "format is missing"),
        ("runs = 2", "runs = ", 5, "not valid TOML"),
        ("runs = 2", "rusn = 2", 5, "did you mean runs?"),
        ("runs = 2", "runs = 0", 5, "runs must be at least 1"),
        ("runs = 2", "runs = true", 5, "runs must be a whole number"),
        ("runs = 2", 'runs = 2\nobjectives = ["cots"]', 6, "did you mean cost?"),
        ('"mf01"', '"mf01", "mf01"', 2, "has 'mf01' twice"),
        ('"mf01"', '"absent.csv"', 2, "absent.csv"),
        ('"nsga2"', '"nsga"', 8, "did you mean nsga2?"),
        ("generations = 3", "generations = -1", 9, "generations must be at least 0"),
        ("generations = 3", "", 7, "paper needs a budget"),
        ("population", "populaton", 10, "did you mean population?"),
        ("population", "walk_steps", 10, "paper does not use walk_steps"),
        ("population", "maxgen", 10, "give generations beside settings"),
        ("population = 10", "final_temperature = 900", 10, "must not be above initial_temperature"),
        ("{ population = 10 }", "10", 10, "settings must be a table"),
        ('"habc"', '"hacb"', 13, "did you mean habc?"),
        ("evaluations = 900", 'evaluations = 900\nselectors = ["ibea"]', 15, "takes no selectors"),
        ('"Bees"]', '"Bee"]', 17, "did you mean Bees?"),
    ],
)
def test_a_mistake_is_named_with_its_line(read, old, new, line, cause):
    with pytest.raises(InputError) as caught:
        read(old, new)
    assert caught.value.path.name == "study.toml"
    assert caught.value.line == line
    assert cause in caught.value.cause


@pytest.mark.parametrize("name", ["study-quick", "study-paper"])
def test_the_bundled_studies_give_the_rivals_the_hybrids_mean_budget(name):
    contenders = read_study(CONFIGS / f"{name}.toml").contenders
    paper = Settings()
    per_offspring = 1 + paper.annealing_probability * cooling_of(paper).steps.sum()
    budget = 200 * (1 + contenders["MOHEA/ibea"].settings["maxgen"] * per_offspring)
    for rival in ("HABC-style", "MPICA-style"):
        assert contenders[rival].settings["max_evaluations"] == round(budget)


def test_an_instance_with_runs_from_the_released_version_is_read_as_it_was(tmp_path):
    shop = ROOT / "tests/fixtures/format1-ignored/shop.csv"
    path = tmp_path / "study.toml"
    said = []
    path.write_text(f"format = 1\nruns = 1\ninstances = ['{shop}']\n[algorithms.paper]\ngenerations = 1\n")
    old = fingerprint_of(load(shop.with_name("result.json")).instance)
    assert fingerprint_of(read_study(path, {old}, said.append).problems["shop"].instance) == old
    assert sum("a version that ignored it" in line for line in said) == 2


def test_an_allowance_is_the_same_for_all_algorithms(read, tmp_path):
    with pytest.raises(InputError, match="give it at the top of the file"):
        read("population = 10", 'allowance = "20%"')
    config = 'format = 1\ninstances = ["factory"]\nruns = 1\nallowance = "20%"\n[algorithms.tuned]\ngenerations = 1\n'
    (task,) = read(CONFIG, config).tasks.values()
    (other_task,) = read(CONFIG, config.replace("20%", "30%")).tasks.values()
    assert task.objectives == ("padded-tardiness", "cost")
    assert task.key != other_task.key
    assert json.loads(perform(task.request()))["steps"]
