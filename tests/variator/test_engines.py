from dataclasses import replace

import pytest

import mohea
from fjsp.errors import InputError
from fjsp.model import features
from fjsp.model.features import Feature, Support
from fjsp.timing.objectives import OBJECTIVE_TABLE
from variator import settings
from variator.engines import ANNEALING, LEFT_SHIFT, TABU
from variator.settings import ALGORITHMS, Settings

EVERY_ALGORITHM = [*ALGORITHMS, "mine.py:Mine"]
OPERATORS = Feature("operators", is_in=lambda shop: True, fields=())


@pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)
def test_an_invented_feature_is_refused_by_name(algorithm, monkeypatch):
    shop = mohea.read("mf01")
    monkeypatch.setattr(features, "FEATURES", (*features.FEATURES, OPERATORS))
    with pytest.raises(InputError, match="cannot take operators, which"):
        Settings(algorithm=algorithm).completed(shop)


@pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)
def test_an_invented_objective_is_refused_by_name(algorithm, monkeypatch):
    shop = mohea.read("mf01")
    monkeypatch.setitem(OBJECTIVE_TABLE, "energy", OBJECTIVE_TABLE["makespan"])
    with pytest.raises(InputError, match="cannot minimise energy"):
        Settings(algorithm=algorithm).completed(replace(shop, objectives=("cost", "energy")))


def test_the_tuned_search_needs_the_left_shift_to_know_a_feature_too(monkeypatch):
    untaught = replace(LEFT_SHIFT, support=Support("the left shift", LEFT_SHIFT.support.features - {features.COSTS}))
    monkeypatch.setattr(settings, "LEFT_SHIFT", untaught)
    with pytest.raises(InputError, match="the left shift cannot take costs"):
        Settings().completed(mohea.read("mf01"))


def test_the_tuned_search_anneals_only_what_tabu_walks_do_not_know():
    assert Settings().engine_for(mohea.read("mf01")) is TABU
    assert Settings(objectives="makespan").engine_for(mohea.read("factory")) is ANNEALING


@pytest.mark.parametrize("algorithm", ["paper", "paper-moea", "habc", "mpica"])
def test_the_papers_algorithms_point_to_the_tuned_search(algorithm):
    shop = mohea.read("factory")
    beyond = ", ".join([*features.constraint_names(shop), "tardiness"])
    with pytest.raises(InputError) as refusal:
        Settings(algorithm=algorithm, objectives="tardiness,cost").completed(shop)
    assert (
        str(refusal.value)
        == f"{algorithm} is for the paper's kind of shop, and knows no {beyond}; use --algorithm tuned"
    )
