"""A plan's padded form: the same machines, crews and order, with every operation longer by the allowance.

A shop without an allowance is padded by the usual one, which is how its orders are judged to be at risk.
"""

from contextlib import suppress
from dataclasses import replace
from math import gcd
from weakref import WeakKeyDictionary

import numpy as np

from fjsp.errors import InputError
from fjsp.model.allowance import PER_MILLE, USUAL_PER_MILLE, Allowance
from fjsp.model.instance import Instance
from fjsp.model.orders import NEVER
from fjsp.model.progress import Stage
from fjsp.model.reclocking import with_time_decimals
from fjsp.model.resources import crews_of
from fjsp.model.scale import MAX_TICKS, Booleans, Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.timetable import Timetable, retimed

# A front's plans share one padded shop, and each plan is asked for its padded form several times.
_padded_shops: WeakKeyDictionary[Instance, Instance] = WeakKeyDictionary()
_padded_forms: WeakKeyDictionary[Schedule, Schedule] = WeakKeyDictionary()


def padded_shop(instance: Instance) -> Instance:
    """The shop with longer times and the listed costs, on a clock that is fine enough to hold those times exactly."""
    if instance not in _padded_shops:
        _padded_shops[instance] = _with_longer_times(instance)
    return _padded_shops[instance]


def grain_of(instance: Instance) -> int:
    """How many ticks of the padded shop make one of the shop's own."""
    return padded_shop(instance).time_scale.ticks_per_unit // instance.time_scale.ticks_per_unit


def padded_form(schedule: Schedule) -> Schedule:
    """A valid schedule on the padded shop, with each operation as early as it can be."""
    if schedule not in _padded_forms:
        _padded_forms[schedule] = _timed_in_same_order(schedule, padded_shop(schedule.instance))
    return _padded_forms[schedule]


def padded_tardiness(schedule: Schedule) -> int:
    """The objective `padded-tardiness`, in ticks of the padded shop. It is 0 in a shop without an allowance."""
    if not schedule.instance.allowance:
        return 0
    padded = padded_form(schedule)
    return padded.instance.orders.weighted_tardiness(padded.completion)


def padded_completion(schedule: Schedule) -> Integers:
    """When each job is complete with the allowance, rounded up to the shop's own ticks."""
    return -(-padded_form(schedule).completion // grain_of(schedule.instance))


def is_at_risk(schedule: Schedule) -> Booleans:
    """Whether each order is on time as planned, but late with the allowance."""
    due = schedule.instance.orders.due
    return (schedule.completion <= due) & (padded_completion(schedule) > due)


def _with_longer_times(instance: Instance) -> Instance:
    allowance = instance.allowance or Allowance(USUAL_PER_MILLE)
    by_machine = np.array([allowance.on(name) for name in instance.machines])
    is_padded = ~instance.unbroken
    if instance.progress:
        is_padded &= instance.progress.stage != Stage.DONE
    per_mille = np.where(is_padded[instance.option_operation], by_machine[instance.option_machine], 0)

    finer = with_time_decimals(instance, instance.time_scale.decimals + _decimals_to_add(instance, by_machine))
    resources = finer.resources
    if resources:
        resources = replace(resources, option_setup=_longer(resources.option_setup, per_mille))
    option_time = _longer(finer.option_time, per_mille)
    padded = replace(finer, option_time=option_time, resources=resources, allowance=None, spec=None)
    if not padded.progress:
        return padded

    progress = padded.progress
    expected = Schedule(padded, padded.first_machine, progress.start, padded.first_crew)
    # Work that has overrun already is taken to end now. Its allowance is still to come, in its machine's open time.
    extra_time = expected.time - finer.option_time[expected.option]
    padded_end = np.maximum(expected.expected_end, expected.finish(progress.end, extra_time))
    end = np.where(progress.stage == Stage.RUNNING, padded_end, progress.end)
    return replace(padded, progress=replace(progress, end=end))


def _longer(time: Integers, per_mille: Integers) -> Integers:
    """Times with their allowance. They are rounded only if the shop's numbers left no room for finer ticks."""
    thousands, rest = np.divmod(time, PER_MILLE)  # so that no product can overflow
    extra_time = thousands * per_mille + (rest * per_mille + PER_MILLE // 2) // PER_MILLE
    return time + extra_time.astype(np.int64)


def _decimals_to_add(instance: Instance, per_mille: Integers) -> int:
    """How many more decimals the padded times need, as far as all values then keep to 15 digits."""
    needed = 0
    common_factor = gcd(PER_MILLE, *per_mille.tolist())
    while common_factor * 10**needed % PER_MILLE:
        needed += 1
    largest_value = _rough_largest_value(instance) * (1 + per_mille.max() / PER_MILLE)
    while needed and largest_value * 10**needed >= MAX_TICKS:
        needed -= 1
    return needed


def _rough_largest_value(instance: Instance) -> float:
    """About the greatest tardiness that a plan could have, were all its operations to run one after another."""
    orders = instance.orders
    has_due = orders.due < NEVER
    longest_times = np.maximum.reduceat(instance.option_time, instance.first_option[:-1])
    farthest_date = max(orders.release.max(), np.abs(orders.due[has_due]).max(initial=0))
    span = float(longest_times.sum()) + float(instance.wait.sum()) + float(farthest_date)
    return span * max(1.0, orders.weight[has_due].sum(dtype=float))


def _timed_in_same_order(schedule: Schedule, shop: Instance) -> Schedule:
    instance = schedule.instance
    takes_time = schedule.time > 0
    if instance.changeovers and not takes_time.all():
        # Names then decide the order of operations at one moment. Only a plan made by hand can contradict its jobs so.
        with suppress(InputError):
            by_start = schedule.queue[np.argsort(schedule.start[schedule.queue], kind="stable")]
            return retimed(shop, schedule.machine, by_start, schedule.given_crew)
    timetable = Timetable(shop)
    options = schedule.option.tolist()
    crews = crews_of(schedule.crew)
    for operation in np.lexsort((instance.depth, takes_time, schedule.start)).tolist():
        if operation in timetable.ready:
            timetable.place(operation, options[operation], crews[operation])
    return timetable.schedule()
