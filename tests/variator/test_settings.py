import pytest

from fjsp.formats import read_instance
from variator.settings import Settings


@pytest.mark.parametrize(
    ("given", "cores", "chains"),
    [
        ({}, 1, 2),
        ({}, 8, 8),
        ({"time_limit": 5.0}, 16, 16),
        ({}, 64, 16),
        ({"threads": 4}, 16, 4),
        ({"threads": 32}, 4, 4),
        ({"offspring": 3}, 16, 3),
        ({"maxgen": 5}, 16, 2),
        ({"max_evaluations": 5, "time_limit": 5.0}, 16, 2),
    ],
)
def test_only_a_timed_run_gets_a_chain_for_each_core(given, cores, chains):
    shop = read_instance("factory").instance
    settings = Settings(**given).with_chain_for_each(cores, shop).completed(shop)
    assert settings.offspring == chains
    assert settings.population >= chains


def test_the_tabu_search_keeps_its_own_number_of_offspring():
    shop = read_instance("mf01").instance
    assert Settings().with_chain_for_each(16, shop).completed(shop).offspring == 40
