from itertools import pairwise

import pytest

from variator.tuned.annealing.cycles import phase_of


@pytest.mark.parametrize("is_trading", [False, True])
@pytest.mark.parametrize("longest", [4, 10, 81, 185])
def test_every_cooling_runs_to_its_end_and_every_cycle_opens_with_a_long_one(longest, is_trading):
    phases = [phase_of(generation, longest, is_trading) for generation in range(1, 800)]
    assert phases[0].cycle == 0
    assert not phases[0].is_polish
    assert phases[0].done == 0
    for one, following in pairwise(phases):
        if one.done + 1 < one.length:
            assert following == one._replace(done=one.done + 1)
        else:
            assert following.done == 0
            assert following.cycle == (one.cycle if following.is_polish else one.cycle + 1)
