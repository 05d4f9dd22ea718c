"""The same shop on another clock: with finer ticks, a smaller unit or an earlier start."""

from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from math import ceil

import numpy as np

from fjsp.errors import InputError
from fjsp.model.dates import UNIT_SECONDS, Dates, iso, moment_at
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.scale import MAX_TICKS, Number, Scale


def with_time_decimals(instance: Instance, decimals: int) -> Instance:
    """The shop on a clock with at least so many decimals, for a schedule whose starts need them."""
    scale = instance.time_scale
    return reclocked(instance, replace(scale, decimals=max(decimals, scale.decimals)))


def reaching_back(instance: Instance, earliest: Number) -> tuple[Instance, int]:
    """The shop with a start no later than `earliest`, and by how many whole units the start went back.

    An export often starts today, while the plan that goes with it reports yesterday's work.
    """
    if earliest >= 0 or not instance.start:
        return instance, 0
    units = ceil(-earliest)
    start = moment_at(instance.start, -units * UNIT_SECONDS[instance.time_scale.unit])
    return reclocked(instance, instance.time_scale, start), units


def reclocked(instance: Instance, scale: Scale, start: datetime | None = None) -> Instance:
    """The shop counted in the same or finer ticks, and from the same or an earlier start."""
    start = start or instance.start
    if scale == instance.time_scale and start == instance.start:
        return instance
    factor, delay = _conversion(instance, scale, start)
    if _largest_time(instance) * factor + delay >= MAX_TICKS:
        raise InputError(f"times with {scale.decimals} decimals need more than 15 digits")
    return replace(
        instance,
        time_scale=scale,
        start=start,
        option_time=instance.option_time * factor,
        wait=instance.wait * factor,
        orders=instance.orders.reclocked(factor, delay),
        changeovers=instance.changeovers and instance.changeovers.scaled(factor),
        calendars=tuple(calendar.reclocked(factor, delay) for calendar in instance.calendars),
        reasons=tuple(reason.reclocked(factor, delay) for reason in instance.reasons),
        resources=instance.resources and instance.resources.reclocked(factor, delay),
        progress=instance.progress and instance.progress.reclocked(factor, delay),
    )


def _conversion(instance: Instance, scale: Scale, start: datetime | None) -> tuple[int, int]:
    """The factor and the delay with which the shop's moment t is `t * factor + delay` on the new clock."""
    factor = _tick_length(instance.time_scale) / _tick_length(scale)
    delay = Fraction(0)
    if start and instance.start:
        delay = Dates(start, scale).ticks(instance.start)
    if factor.denominator > 1 or delay.denominator > 1 or delay < 0:
        which = f", which starts at {iso(start)}" if start else ""
        raise InputError(f"is for a shop with another clock{which}")
    return int(factor), int(delay)


def _tick_length(scale: Scale) -> Fraction:
    """The length of a tick: in seconds if the unit is known, and otherwise in that unit."""
    return Fraction(UNIT_SECONDS.get(scale.unit, 1), scale.ticks_per_unit)


def _largest_time(instance: Instance) -> int:
    due = instance.orders.due[instance.orders.due < NEVER]
    times = np.concatenate((instance.option_time, instance.wait, instance.orders.release, abs(due)))
    return int(times.max(initial=1))
