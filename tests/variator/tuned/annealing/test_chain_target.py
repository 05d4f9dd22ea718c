import numpy as np
import pytest

from variator.tuned.annealing.chain_target import ChainRole, ChainTarget


@pytest.mark.parametrize(
    ("stored_place", "role", "place"),
    [(-1.0, ChainRole.PUSH_END, 0.0), (0.0, ChainRole.HOLD_PLACE, 0.0), (0.4, ChainRole.HOLD_PLACE, 0.4)],
)
def test_a_target_keeps_the_row_that_checkpoints_hold(stored_place, role, place):
    row = [stored_place, 2.0, 3.0, 4.0, 5.0, 0.6, 7.0]
    target = ChainTarget(role, place, rate=2.0, work_rate=3.0, other_rate=4.0, cap=5.0, warmth=0.6, moved_rate=7.0)
    assert ChainTarget.from_row(np.array(row)) == target
    assert target.as_row() == row
