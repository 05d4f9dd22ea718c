"""What the bounds promise about a plan, in words. Shares are rounded up, so that they stay true."""

from math import inf

from fjsp.bounds.curve import BoundCurve
from fjsp.results.result import RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE
from mohea.amounts import amount
from mohea.left_out import as_read, optimal
from mohea.report.text.wording import objective_ticks

_WHAT_OPTIMAL_MEANS = "no plan is better in one objective without being worse in another"


def guarantee(result: RunResult, index: int, deadline: int | None = None) -> str:
    """How much better than a plan any rival can be, or nothing if no bound says.

    The rivals are the plans that end by `deadline`, or else those that are as fast or as punctual as this one.
    """
    plan = result.plans[index]
    ticks = objective_ticks(plan)
    curve = next((curve for curve in result.curves if deadline is None or curve.capped == "makespan"), None)

    # A deadline admits slower rivals, which may be cheaper even than a Pareto-optimal plan.
    may_be_undercut = deadline is not None and curve is not None and curve.at(deadline) < ticks[curve.summed]
    if result.is_optimal(plan.ticks) and not may_be_undercut:
        return f"Proved {optimal(result.instance)}: {_WHAT_OPTIMAL_MEANS}." if len(result.objectives) > 1 else ""
    if curve is None:
        return ""
    limit = ticks[curve.capped] if deadline is None else deadline
    return as_read(result.instance, _gap_sentence(result, curve, ticks[curve.summed], curve.at(limit)))


def _gap_sentence(result: RunResult, curve: BoundCurve, total: int, bound: int) -> str:
    rivals = "that ends by then" if curve.capped == "makespan" else "that is as punctual"
    is_cost = curve.summed == "cost"
    if total <= bound:
        better = "is cheaper" if is_cost else "needs less work"
        return f"Proved: no plan {rivals} {better}."
    gap = f"{_percent_above(total, bound):g}%" if bound else amount(result.instance, curve.summed, total)
    worse = "dearer" if is_cost else "more work"
    return f"At most {gap} {worse} than any plan {rivals}."


def _percent_above(value: int, bound: int) -> float:
    """How far a value lies above its bound, rounded up to a tenth of a percent."""
    if not bound:
        return inf
    tenths, remainder = divmod(1000 * (value - bound), bound)
    if remainder:
        tenths += 1
    return tenths / 10


def for_a_budget(result: RunResult, budget: int) -> str:
    """What the bounds rule out for any plan within a budget, if anything."""
    for curve in result.curves:
        limit = curve.ruled_out(budget) if curve.summed == "cost" else None
        if limit is None:
            continue
        reach = amount(result.instance, curve.capped, limit)
        if curve.capped == "makespan":
            return as_read(result.instance, f"Proved: no plan within this budget ends by {reach}.")
        title = OBJECTIVE_TABLE[curve.capped].title.lower()
        return as_read(result.instance, f"Proved: no plan within this budget has a {title} of {reach} or less.")
    return ""


def summary(result: RunResult) -> str:
    """What the bounds promise about a whole front."""
    if len(result.objectives) == 1:
        return ""
    count = len(result.front)
    proved = sum(result.is_optimal(plan.ticks) for plan in result.front)
    if proved == count:
        return f"Every point is proved {optimal(result.instance)}." if count > 1 else ""

    sentences = []
    if proved:
        verb = "is" if proved == 1 else "are"
        sentences.append(f"{proved:,} of the {count:,} points {verb} proved {optimal(result.instance)}.")
    if result.curves:
        sentences.append(as_read(result.instance, _gaps_sentence(result, result.curves[0])))
    return " ".join(sentences).strip()


def _gaps_sentence(result: RunResult, curve: BoundCurve) -> str:
    """The median and the largest gap between the front and a curve, or nothing if a bound is 0."""
    points = [objective_ticks(plan) for plan in result.front]
    gaps = sorted(_percent_above(ticks[curve.summed], curve.at(ticks[curve.capped])) for ticks in points)
    median = gaps[(len(gaps) - 1) // 2]
    largest = gaps[-1]
    if largest == inf:
        return ""
    title = OBJECTIVE_TABLE[curve.summed].title.lower()
    return f"Half the points are within {median:g}% of the least possible {title}, and all within {largest:g}%."
