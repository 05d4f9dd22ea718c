from itertools import groupby, pairwise

import pytest

from variator.tuned.annealing import regimes
from variator.tuned.annealing.cycles import CyclePart, phase_of

REGIMES = [regime for regime in vars(regimes).values() if isinstance(regime, regimes.Regime)]


@pytest.mark.parametrize("regime", REGIMES)
@pytest.mark.parametrize("longest", [4, 10, 81, 185])
def test_every_cooling_runs_to_its_end_and_every_cycle_has_one_long_one(longest, regime):
    phases = [phase_of(generation, longest, regime) for generation in range(1, 800)]
    assert phases[0].cycle == 0
    assert phases[0].done == 0
    for one, following in pairwise(phases):
        if one.done + 1 < one.length:
            assert following == one._replace(done=one.done + 1)
        else:
            assert following.done == 0
            assert following.cycle - one.cycle in (0, 1)

    whole_cycles = [list(cycle) for _, cycle in groupby(phases, key=lambda phase: phase.cycle)][:-1]
    for cycle in whole_cycles:
        beginnings = [phase.part for phase in cycle if phase.done == 0]
        assert beginnings.count(CyclePart.LONG_COOLING) == 1
        assert beginnings == sorted(beginnings, key=list(CyclePart).index)
