"""What the bounds promise about a plan, in words. Shares are rounded up, so that they stay true."""

from fjsp.model.objectives import OBJECTIVE_TABLE
from fjsp.results.result import RunResult
from mohea.amounts import amount


def guarantee(result: RunResult, index: int, deadline: int | None = None) -> str:
    """Against the plans that end by `deadline`, or else those that are as fast or as punctual as this one."""
    ticks = dict(zip(result.objectives, result.front[index].ticks, strict=True))
    curves = [curve for curve in result.curves if deadline is None or curve.capped == "makespan"]
    is_optimal = result.is_optimal(result.front[index].ticks)
    if is_optimal and not (deadline is not None and curves and curves[0].at(deadline) < ticks[curves[0].summed]):
        return "Proved optimal: no plan is better in one objective without being worse in another." * (len(ticks) > 1)
    if not curves:
        return ""
    curve = curves[0]
    total, bound = ticks[curve.summed], curve.at(ticks[curve.capped] if deadline is None else deadline)
    rivals = "that ends by then" if curve.capped == "makespan" else "that is as punctual"
    less, more = ("is cheaper", "dearer") if curve.summed == "cost" else ("needs less work", "more work")
    if total <= bound:
        return f"Proved: no plan {rivals} {less}."
    share = f"{-(-1000 * (total - bound) // bound) / 10:g}%" if bound else amount(result.instance, curve.summed, total)
    return f"At most {share} {more} than any plan {rivals}."


def for_a_budget(result: RunResult, budget: int) -> str:
    for curve in result.curves:
        if curve.summed == "cost" and (limit := curve.ruled_out(budget)) is not None:
            reach = amount(result.instance, curve.capped, limit)
            what = (
                f"ends by {reach}"
                if curve.capped == "makespan"
                else f"has a {OBJECTIVE_TABLE[curve.capped].title.lower()} of {reach} or less"
            )
            return f"Proved: no plan within this budget {what}."
    return ""


def summary(result: RunResult) -> str:
    """For the whole front."""
    count, proved = len(result.front), sum(result.is_optimal(plan.ticks) for plan in result.front)
    if len(result.objectives) == 1:
        return ""
    if proved == count:
        return "Every point is proved optimal." if count > 1 else ""
    words = f"{proved:,} of the {count:,} points {'is' if proved == 1 else 'are'} proved optimal. " * bool(proved)
    for curve in result.curves[:1]:
        limit, total = map(result.objectives.index, curve[:2])
        pairs = ((plan.ticks[total], curve.at(plan.ticks[limit])) for plan in result.front)
        gaps = sorted(-(-1000 * (value - bound) // bound) / 10 if bound else float("inf") for value, bound in pairs)
        if gaps[-1] < float("inf"):
            least = f"the least possible {OBJECTIVE_TABLE[curve.summed].title.lower()}"
            words += f"Half the points are within {gaps[(count - 1) // 2]:g}% of {least}, and all within {gaps[-1]:g}%."
    return words.strip()
