"""A front in plain words, the same on the page, in the workbook and in the terminal."""

from math import floor, log10

from fjsp.model.instance import Instance
from fjsp.model.objectives import OBJECTIVES, measure, scale_of
from fjsp.result import Plan, Result
from mohea.choice import BEST_AT, best_at, knee, landmarks

TITLES = {"makespan": "Makespan", "cost": "Cost", "total-workload": "Total workload", "max-workload": "Max workload"}

# How to say that an objective went down, and that it went up.
_CHANGES = {
    "makespan": ("finishes {} sooner", "finishes {} later"),
    "cost": ("costs {} less", "costs {} more"),
    "total-workload": ("needs {} less machine time", "needs {} more machine time"),
    "max-workload": ("puts {} less on its busiest machine", "puts {} more on its busiest machine"),
}
_BEST_PLAN = {name: f"the {best} plan" for name, best in BEST_AT.items()} | {"total-workload": "the plan of least work"}


def figure(instance: Instance, objective: str, ticks: int) -> str:
    """An exact amount for reading, such as 1,250.50. Money that has decimals shows at least two."""
    scale = scale_of(instance, objective)
    whole, rest = divmod(ticks, scale.ticks_per_unit)
    if not scale.decimals:
        return f"{whole:,}"
    fraction = f"{rest:0{scale.decimals}d}"
    return f"{whole:,}.{fraction.ljust(2, '0') if objective == 'cost' else fraction.rstrip('0')}".rstrip(".")


def amount(instance: Instance, objective: str, ticks: int) -> str:
    return f"{figure(instance, objective, ticks)} {scale_of(instance, objective).unit}".rstrip()


def heading(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    if 0 < share < 0.001:
        return "under 0.1%"
    return f"{share:.1%}" if 0 < share < 0.0995 or 0.995 <= share < 1 else f"{share:,.0%}"


def one_line(name: str, longest: int = 200) -> str:
    """A name fit for a label. It is cut in the middle, since long names tend to differ at one end."""
    text = "".join(character if character.isprintable() else " " for character in name)
    return text if len(text) <= longest else f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"


def plan_title(result: Result, index: int) -> str:
    names = landmarks(result).get(index) if len(result.front) > 1 else None
    return f"Point {index + 1} of {len(result.front)}" + (f" ({', '.join(names)})" if names else "")


def plan_values(plan: Plan) -> dict[str, int]:
    """What a plan scores, in ticks: its objectives, and in any case its makespan and its cost, if it has one."""
    instance, ticks = plan.schedule.instance, measure(plan.schedule)
    always = ("makespan", "cost") if instance.has_costs else ("makespan",)
    return {name: ticks[name] for name in (*plan.objectives, *always)}


def plan_summary(plan: Plan) -> str:
    instance = plan.schedule.instance
    return ", ".join(f"{name} {amount(instance, name, ticks)}" for name, ticks in plan_values(plan).items())


def headline(result: Result) -> str:
    """The one thing to know about a front."""
    if len(result.front) == 1:
        if result.best_ticks == result.bound_ticks:
            return "This plan is optimal: it meets the lower bound."
        if len(result.objectives) == 1:
            return f"This is the plan with the least {TITLES[result.objectives[0]].lower()} that the search found."
        return "There is no trade-off to make: of all the plans found, one is best in every objective."
    if len(result.front) > 2 and set(result.objectives) == {"makespan", "cost"}:
        ends = (best_at(result, "makespan"), knee(result), best_at(result, "cost"))
        fastest, balanced, cheapest = (_scores(result.front[index]) for index in ends)
        saved, spent = (
            percent((balanced[name] - cheapest[name]) / (fastest[name] - cheapest[name]))
            for name in ("makespan", "cost")
        )
        return f"The balanced plan gets {saved} of the fastest plan's time saving for {spent} of its extra cost."
    return f"{len(result.front):,} plans to choose from: each gains in one objective what it gives up in another."


def comparisons(result: Result) -> list[str]:
    """What each plan gains and gives up against the cheapest, and the cheapest against the fastest.

    Other objectives stand in for makespan and cost where the result lacks them.
    """
    if len(result.front) == 1:
        return [""]
    instance, aims = result.instance, [name for name in OBJECTIVES if name in result.objectives]
    yardsticks = [(best_at(result, name), _BEST_PLAN[name]) for name in (aims[1], *aims)]
    sentences = []
    for index, plan in enumerate(result.front):
        other, title = next(yardstick for yardstick in yardsticks if yardstick[0] != index)
        ours, theirs = _scores(plan), _scores(result.front[other])
        # Two plans of a front always differ by a gain and a loss. A sentence has room for the first of each.
        gain = next(name for name in aims if ours[name] < theirs[name])
        loss = next(name for name in aims if ours[name] > theirs[name])
        changes = " and ".join(_change(instance, name, ours[name], theirs[name]) for name in (gain, loss))
        if (gain, loss) == ("makespan", "cost"):
            changes += f": {_price_of_time(instance, theirs[gain] - ours[gain], ours[loss] - theirs[loss])}"
        sentences.append(f"Against {title}, it {changes}.")
    return sentences


def _scores(plan: Plan) -> dict[str, int]:
    return dict(zip(plan.objectives, plan.ticks, strict=True))


def _change(instance: Instance, objective: str, ours: int, theirs: int) -> str:
    difference = abs(ours - theirs)
    share = f" ({percent(difference / theirs)})" if theirs else ""
    return _CHANGES[objective][ours > theirs].format(amount(instance, objective, difference) + share)


def _price_of_time(instance: Instance, saved: int, spent: int) -> str:
    clock, money = instance.time_scale, instance.cost_scale
    rate = (spent / money.ticks_per_unit) / (saved / clock.ticks_per_unit)
    decimals = max(2, 1 - floor(log10(rate)))  # two telling digits, however small the price
    price = f"{rate:,.{decimals}f} {money.unit}"
    return f"{price.rstrip()} per {clock.unit or 'unit of time'} saved"
