"""The one thing to know about a result, in a sentence."""

from fjsp.results.result import RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, leading_tardiness
from mohea.amounts import amount
from mohea.choosing.landmarks import landmarks
from mohea.choosing.trade_off import best_at, knee
from mohea.choosing.values import late_counts, ticks_of
from mohea.left_out import optimal
from mohea.report.text.punctuality import late_orders
from mohea.report.text.verdict import advice
from mohea.report.text.wording import counted, objective_ticks, percent


def headline(result: RunResult) -> str:
    """The one thing to know about a result."""
    objectives = set(result.objectives)
    if result.is_given:
        return late_orders(result.plans[0].schedule) or "This plan comes from a schedule table, and is valid."
    if result.instance.progress:
        return advice(result)
    price = price_of_punctuality(result)
    if price:
        return price
    if len(result.front) == 1:
        return _single_plan_headline(result)
    if len(result.front) > 2 and objectives == {"makespan", "cost"}:
        return _balanced_plan_headline(result)
    return f"{len(result.front):,} plans to choose from: each gains in one objective what it gives up in another."


def _single_plan_headline(result: RunResult) -> str:
    if result.best_ticks == result.bound_ticks:
        return f"This plan is {optimal(result.instance)}: it meets the lower bound."
    if len(result.objectives) == 1:
        objective = OBJECTIVE_TABLE[result.objectives[0]]
        return f"This is the plan with the least {objective.title.lower()} that the search found."
    return "There is no trade-off to make: of all the plans found, one is best in every objective."


def _balanced_plan_headline(result: RunResult) -> str:
    fastest = objective_ticks(result.plans[best_at(result, "makespan")])
    balanced = objective_ticks(result.plans[knee(result)])
    cheapest = objective_ticks(result.plans[best_at(result, "cost")])
    saved = percent((cheapest["makespan"] - balanced["makespan"]) / (cheapest["makespan"] - fastest["makespan"]))
    spent = percent((balanced["cost"] - cheapest["cost"]) / (fastest["cost"] - cheapest["cost"]))
    return f"The balanced plan gets {saved} of the fastest plan's time saving for {spent} of its extra cost."


def price_of_punctuality(result: RunResult) -> str:
    """What the named plans ask for ever fewer late orders: "3 orders late for 31,200 (cheapest); none for 32,400 ...".

    It is empty unless the run traded lateness against cost.
    """
    if not leading_tardiness(result.objectives) or "cost" not in result.objectives:
        return ""
    late = late_counts(result)
    costs = ticks_of(result, "cost")
    named = landmarks(result)
    offers: list[str] = []
    fewest = None
    for index in sorted(named, key=lambda index: (costs[index], late[index])):
        if fewest is not None and late[index] >= fewest:
            continue
        fewest = late[index]
        number = str(fewest or "none")
        if not offers:
            number = f"{counted(fewest, 'order')} late" if fewest else "No order late"
        offers.append(f"{number} for {amount(result.instance, 'cost', costs[index])} ({named[index][0]})")
    return "; ".join(offers) + "."
