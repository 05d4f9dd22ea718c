"""The best plan within a deadline, a budget or a number of late orders, or else why there is none."""

from decimal import Decimal

from fjsp.messages import listing
from fjsp.results.result import Point, RunResult
from fjsp.timing.objectives import leading_tardiness, scale_of
from mohea import amounts
from mohea.choosing.values import LATE_ORDERS, bound_of, hopeless_orders, late_counts, ticks_of
from mohea.left_out import as_read

_LIMIT_NAMES = {"makespan": "deadline", "cost": "budget"}  # what a limit on each objective is called
_LATEST_DEADLINE_AS_DATE = 10**9  # in the shop's unit; a later one is shown as a number
_DECIMALS_SHOWN = 4  # of a limit, unless the shop itself has more
_MOST_DIGITS_ROUNDED = 15  # a longer limit has no decimals worth rounding, and Decimal may refuse to
_MOST_DIGITS_SPELLED = 30  # a longer limit is shown with an exponent
_HOPELESS_ORDERS_NAMED = 6


class NoPlan(ValueError):
    """No plan of the front meets a deadline, a budget or a limit on late orders.

    `nearest` is the plan that misses it by least. `proved` is true if a lower bound rules out every schedule, and
    false if the search only found none.
    """

    def __init__(self, message: str, nearest: Point, proved: bool) -> None:
        super().__init__(message, nearest, proved)
        self.nearest = nearest
        self.proved = proved

    def __str__(self) -> str:
        return str(self.args[0])


def preference(result: RunResult, limited: str) -> list[int]:
    """Every plan's index, best first for someone who only needs the measure `limited` to stay within a limit.

    A deadline leaves cost to save and a budget leaves time; the other objectives follow in the result's order.
    """
    to_save = leading_tardiness(result.objectives) if limited == "cost" else "cost"

    def importance(objective: str) -> int:
        if objective == limited:
            return 3
        if objective == to_save:
            return 0
        return 1 if objective in _LIMIT_NAMES else 2

    columns = [ticks_of(result, objective) for objective in sorted(result.objectives, key=importance)]
    return sorted(range(len(result.plans)), key=lambda index: [column[index] for column in columns])


def best_within(result: RunResult, objective: str, limit: Decimal) -> int:
    """The index of the best plan whose makespan or cost is within a limit. Raises `NoPlan` if there is none."""
    scale = scale_of(result.instance, objective)
    values = [Decimal(scale.number(ticks)) for ticks in ticks_of(result, objective)]
    preferred = preference(result, objective)
    for index in preferred:
        if values[index] <= limit:
            return index

    nearest = min(preferred, key=values.__getitem__)
    bound = Decimal(scale.number(bound_of(result, objective)))
    is_proved = limit < bound
    asked = f"the {_LIMIT_NAMES[objective]} of {limit_text(result, objective, limit)}"
    bound_text = limit_text(result, objective, bound)
    if not is_proved:
        verdict = f"the search found no plan within {asked}, but the lower bound of {bound_text} does not rule one out"
    elif _is_a_date(result, objective):
        verdict = f"{asked} is impossible: the lower bound proves that no schedule ends before {bound_text}"
    else:
        verdict = f"{asked} is impossible: the lower bound proves that no schedule has a {objective} below {bound_text}"
    if is_proved:
        verdict = as_read(result.instance, verdict)
    reached = limit_text(result, objective, values[nearest])
    message = f"{verdict}; the nearest is point {nearest + 1}, with {objective} {reached}"
    raise NoPlan(message, result.plans[nearest], is_proved)


def cheapest_with(result: RunResult, most_late: int) -> int:
    """The index of the cheapest plan with at most so many late orders. Raises `NoPlan` if there is none."""
    counts = late_counts(result)
    preferred = preference(result, LATE_ORDERS)
    for index in preferred:
        if counts[index] <= most_late:
            return index

    nearest = min(preferred, key=counts.__getitem__)
    hopeless = hopeless_orders(result.instance)
    is_proved = len(hopeless) > most_late
    asked = f"at most {most_late} late"
    if is_proved:
        names = listing(hopeless, _HOPELESS_ORDERS_NAMED)
        verdict = as_read(result.instance, f"{asked} is impossible: {names} cannot be on time whatever the plan")
    else:
        verdict = f"the search found no plan with {asked}, but has not ruled one out"
    message = f"{verdict}; the nearest is point {nearest + 1}, with {counts[nearest]} late"
    raise NoPlan(message, result.plans[nearest], is_proved)


def limit_text(result: RunResult, objective: str, limit: Decimal) -> str:
    """A deadline or a budget as it is said back: as a date, or as a number with its unit."""
    scale = scale_of(result.instance, objective)
    if _is_a_date(result, objective) and 0 <= limit < _LATEST_DEADLINE_AS_DATE:
        return amounts.amount(result.instance, objective, scale.ticks(limit))
    if not limit.is_finite() or abs(limit.adjusted()) >= _MOST_DIGITS_SPELLED:
        return str(limit)
    if limit.adjusted() < _MOST_DIGITS_ROUNDED and limit != round(limit, max(_DECIMALS_SHOWN, scale.decimals)):
        limit = round(limit, _DECIMALS_SHOWN).normalize()
    return f"{limit:f} {scale.unit}".rstrip()


def _is_a_date(result: RunResult, objective: str) -> bool:
    return objective == "makespan" and result.instance.dates is not None
