"""Giving a shop its allowance: as it was typed, or with `auto` from the overruns that the floor has reported."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp.errors import InputError
from fjsp.messages import listing, quoted
from fjsp.model.allowance import PER_MILLE, USUAL_PER_MILLE, Allowance, percent_text
from fjsp.model.instance import Instance
from fjsp.model.progress import Stage
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule

AUTO = "auto"
_PERCENT = re.compile(r"(\d+(?:[.,]\d)?)\s*%|0")
_MOST_PER_MILLE = 3000

_MARGIN = 1.0  # standard deviations above the mean overrun; about five operations in six then keep the padded time
_USUAL_WEIGHT = 4  # the usual allowance counts for as much as so many measurements
_ENOUGH_FOR_A_MACHINE = 10  # measurements; the shop's mean then still counts for as many
_CLEAR_DIFFERENCE = 2  # standard errors by which a machine must differ from the shop to get its own allowance
_LEAST_OVERRUN = -0.5  # a report beyond these two is more likely a slip of the pen, so it counts only so far
_MOST_OVERRUN = 2.0


class _Measurements(NamedTuple):
    """The operations whose start and end were both reported."""

    machine: Integers
    overrun: NDArray[np.float64]  # how much longer each took, as a share of its listed time


def with_allowance(instance: Instance, typed: str | None) -> Instance:
    """The shop with the allowance that someone typed, such as "20%" or "auto". With None, it stays as it is."""
    if typed is None:
        return instance
    per_mille = parse_allowance(typed)
    if not instance.orders.has_due:
        raise InputError(f"{instance.name} has no due dates, so an allowance has nothing to protect")
    return replace(instance, allowance=_estimated(instance) if per_mille is None else Allowance(per_mille))


def parse_allowance(typed: str) -> int | None:
    """The thousandths in a text such as "20%", or None for "auto"."""
    text = typed.strip().lower()
    if text == AUTO:
        return None
    match = _PERCENT.fullmatch(text)
    if not match:
        raise InputError(f"expected auto or a percentage for the allowance, such as 20%, found {quoted(typed)}")
    per_mille = int(10 * Decimal((match[1] or "0").replace(",", ".")))
    if per_mille > _MOST_PER_MILLE:
        raise InputError(f"an allowance is at most {percent_text(_MOST_PER_MILLE)}, not {text}")
    return per_mille


def _estimated(instance: Instance) -> Allowance:
    """The allowance that the reported times call for. Few measurements move it only a little from the usual one."""
    measured = _measurements(instance)
    count = len(measured.overrun)
    if not count:
        return Allowance(USUAL_PER_MILLE, reason="no operation has a reported start and end yet")

    mean = float(measured.overrun.mean())
    deviation = float(measured.overrun.std())
    shown = mean + _MARGIN * deviation
    usual = (count * shown + _USUAL_WEIGHT * USUAL_PER_MILLE / PER_MILLE) / (count + _USUAL_WEIGHT)

    by_machine = []
    for machine, name in enumerate(instance.machines):
        own = measured.overrun[measured.machine == machine]
        if len(own) < _ENOUGH_FOR_A_MACHINE:
            continue
        difference = float(own.mean()) - mean
        is_clear = abs(difference) > _CLEAR_DIFFERENCE * deviation / np.sqrt(len(own))
        own_allowance = _in_whole_percent(usual + difference * len(own) / (len(own) + _ENOUGH_FOR_A_MACHINE))
        if is_clear and own_allowance != _in_whole_percent(usual):
            by_machine.append((name, own_allowance))
    return Allowance(_in_whole_percent(usual), tuple(by_machine), _reason(count, mean, deviation))


def _measurements(instance: Instance) -> _Measurements:
    """The overruns, in open time. Unbroken operations are left out, since they are never padded."""
    progress = instance.progress
    if not progress:
        return _Measurements(np.zeros(0, np.int64), np.zeros(0))
    actual = Schedule(instance, instance.first_machine, progress.start, instance.first_crew)
    is_reported = (progress.stage == Stage.DONE) & progress.start_is_reported & progress.end_is_reported
    counts = is_reported & (actual.time > 0) & ~instance.unbroken
    time_taken = actual.open_with_crew(progress.start, progress.end)
    overrun = time_taken[counts] / actual.time[counts] - 1
    return _Measurements(actual.machine[counts], overrun.clip(_LEAST_OVERRUN, _MOST_OVERRUN))


def _in_whole_percent(share: float) -> int:
    """A share in thousandths, rounded to a whole percent, and never below 0."""
    return 10 * max(0, round(100 * share))


def _reason(count: int, mean: float, deviation: float) -> str:
    subject = "the 1 operation" if count == 1 else f"the {count:,} operations"
    return (
        f"{subject} with a reported start and end took {1 + mean:.0%} of the listed time, give or take {deviation:.0%}"
    )


def allowance_sentence(allowance: Allowance) -> str:
    """What a run says of its allowance."""
    sentence = f"The allowance is {percent_text(allowance.usual)}"
    if allowance.by_machine:
        own = listing(f"{percent_text(per_mille)} on {name}" for name, per_mille in allowance.by_machine)
        sentence += f" ({own})"
    if allowance.reason:
        sentence += f", since {allowance.reason}"
    return f"{sentence}."
