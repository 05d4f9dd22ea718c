"""The shape of a front: its ends, its knee and its useful part."""

import numpy as np

from fjsp.results.result import RunResult
from fjsp.timing.objectives import leading_tardiness, useful_tardiness
from mohea.choosing.values import front_ticks

_TIE_DECIMALS = 12  # sums of shares that agree this far differ only by floating-point error


def best_at(result: RunResult, objective: str) -> int:
    """The index of the front's first plan that is best at an objective."""
    values = front_ticks(result, objective)
    return values.index(min(values))


def knee(result: RunResult) -> int:
    """The index of the balanced plan, past which a gain in one objective costs more than it brings.

    With each objective scaled from 0 at its best on the front to 1 at its worst, that is the plan of the least sum:
    for two objectives, the one farthest below the line between the ends. A straight or hollow front has no such
    bend, and gives the plan whose worst share is least.
    """
    candidates = useful(result)
    values = np.array([result.front[index].ticks for index in candidates])
    shares = (values - values.min(axis=0)) / np.maximum(np.ptp(values, axis=0), 1)
    share_sum = shares.sum(axis=1).round(_TIE_DECIMALS)
    worst_share = shares.max(axis=1)

    rows = range(len(candidates))
    chosen = min(rows, key=lambda row: (share_sum[row], worst_share[row]))
    is_an_end = worst_share[chosen] >= 1
    if is_an_end:
        chosen = min(rows, key=lambda row: (worst_share[row], share_sum[row]))
    return candidates[chosen]


def useful(result: RunResult) -> list[int]:
    """The indices of the front's plans that someone might choose: all but those far above the least tardiness."""
    objective = leading_tardiness(result.objectives)
    if not objective:
        return list(range(len(result.front)))
    tardiness = np.array(front_ticks(result, objective))
    return np.flatnonzero(tardiness <= tardiness.min() + useful_tardiness(result.instance, objective)).tolist()
