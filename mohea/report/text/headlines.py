"""The one thing to know about a result, in a sentence."""

from fjsp.results.result import RunResult
from fjsp.timing.objectives import OBJECTIVE_TABLE, leading_tardiness, value_of
from mohea.amounts import amount
from mohea.choosing.limits import preference
from mohea.choosing.trade_off import best_at, knee, useful
from mohea.choosing.values import LATE_ORDERS, late_counts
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
    """The least cost for a few numbers of late orders: "3 orders late for 31,200; none for 32,400."

    It is empty unless the run traded lateness against cost.
    """
    if not leading_tardiness(result.objectives) or "cost" not in result.objectives:
        return ""
    late = late_counts(result)
    worthwhile = set(useful(result))
    steps: list[int] = []  # from the cheapest plan on, each that has fewer late orders than all before it
    for index in preference(result, LATE_ORDERS):
        if index in worthwhile and (not steps or late[index] < late[steps[-1]]):
            steps.append(index)

    offers = []
    for place in sorted({0, len(steps) // 2, len(steps) - 1}):
        index = steps[place]
        if place == 0:
            number = f"{counted(late[index], 'order')} late" if late[index] else "No order late"
        else:
            number = str(late[index] or "none")
        cost = amount(result.instance, "cost", value_of(result.plans[index].schedule, "cost"))
        offers.append(f"{number} for {cost}")
    return "; ".join(offers) + "."
