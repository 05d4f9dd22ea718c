"""Results for tests, made by a greedy scheduler so that no search has to run."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from click.testing import CliRunner

from fjsp.bounds.ideal import lower_bounds
from fjsp.generate.plain_shop import generate
from fjsp.model.build.builder import build_shop
from fjsp.model.routings import build_instance
from fjsp.model.schedule import Schedule
from fjsp.model.specs import MachineSpec, OperationSpec, OptionSpec, OrderSpec, ShopSpec
from fjsp.results.result import Point
from fjsp.timing.objectives import value_of
from fjsp.timing.overruns import with_allowance
from mohea.cli import main
from mohea.replanning.preparing import prepared
from mohea.results.result import Result

AWKWARD_NAMES = [
    "</script><img src=x onerror=alert(1)>",
    "=1+1",
    "-7",
    "@SUM(A1)",
    "+A/B: [x]?*",
    "$\\frac{ and $5",
    'say "hi", twice; loudly',
    "'=quoted",
    "Fräse 旋盤",
    "[bold]\x1b[31mred",
    "{{ 7 * 7 }} &amp; %{x}",
    "Schedule",
]


def mohea(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def greedy(instance, price):
    """Take the jobs in turn, and give each operation the machine with the least end + price x cost (or time)."""
    job_free = [0] * len(instance.jobs)
    machine_free = [0] * len(instance.machines)
    machines = np.zeros(len(instance.operations), dtype=np.int64)
    starts = np.zeros(len(instance.operations), dtype=np.int64)
    option_machine = instance.option_machine.tolist()
    option_time = instance.option_time.tolist()
    option_charge = instance.option_cost.tolist() if instance.has_costs else option_time

    place_in_job = np.arange(len(instance.operations)) - instance.first_operation[instance.operation_job]
    for operation in np.argsort(place_in_job, kind="stable"):
        job = instance.operation_job[operation]
        options = range(instance.first_option[operation], instance.first_option[operation + 1])
        ends = {
            option: max(job_free[job], machine_free[option_machine[option]]) + option_time[option] for option in options
        }
        scores = {option: end + price * option_charge[option] for option, end in ends.items()}
        best = min(scores, key=scores.get)
        machines[operation] = option_machine[best]
        starts[operation] = ends[best] - option_time[best]
        job_free[job] = ends[best]
        machine_free[option_machine[best]] = ends[best]
    return Schedule(instance, machines, starts)


def result_of(schedules, objectives=("makespan", "cost"), **record):
    """The result whose front is the best of these schedules."""
    instance = schedules[0].instance
    by_ticks = {tuple(value_of(schedule, name) for name in objectives): schedule for schedule in schedules}
    front = []
    for ticks in sorted(by_ticks):
        is_dominated = any(np.less_equal(plan.ticks, ticks).all() for plan in front)
        if not is_dominated:
            front.append(Point(by_ticks[ticks], objectives, ticks))
    bounds = lower_bounds(instance)
    return Result(instance, objectives, front, tuple(bounds[name] for name in objectives), **record)


def solved(instance, objectives=("makespan", "cost"), tries=30, **record):
    """A front of greedy schedules, for prices from nothing up."""
    prices = [0, *np.geomspace(0.01, 300, tries)]
    return result_of([greedy(instance, price) for price in prices], objectives, **record)


def random_shop(jobs=8, operations=5, machines=5, *, has_costs=True):
    shop = generate("random", [operations] * jobs, machines, seed=1, options=3)
    if has_costs:
        return replace(shop, has_costs=True)
    return replace(shop, has_costs=False, option_cost=np.zeros_like(shop.option_cost))


def one_operation(points, objectives=("makespan", "cost"), **shop):
    """A result with exactly these (time, cost) points: one operation, and a machine for each point."""
    options = {f"M{number}": point for number, point in enumerate(points, start=1)}
    instance = build_instance("single", {"J1": {"1": options}}, **shop)
    schedules = [Schedule(instance, np.array([machine]), np.array([0])) for machine in range(len(points))]
    return result_of(schedules, objectives)


def saw_shop(first_due, second_due, allowance=None):
    """Two orders for one saw: A takes 10 hours, and B takes 2."""
    routings = {name: {"1": OperationSpec([OptionSpec("Saw", time)])} for name, time in (("A", 10), ("B", 2))}
    orders = [OrderSpec("A", "A", due=first_due), OrderSpec("B", "B", due=second_due)]
    spec = ShopSpec(routings=routings, orders=orders, machines=[MachineSpec("Saw", rate=1)], time_unit="h")
    return with_allowance(build_shop("saw", spec), allowance)


def saw_replan(second_due, first_due=30):
    """A replan whose plan in use has A first, and whose search has also found the other order."""
    plan = [{"job": job, "operation": "1", "machine": "Saw", "start": start} for job, start in (("A", 0), ("B", 10))]
    instance = prepared(saw_shop(first_due, second_due), plan, 0).instance
    schedules = [Schedule(instance, np.array([0, 0]), np.array(starts)) for starts in ([0, 10], [2, 0])]
    return result_of(schedules, ("tardiness", "cost"))


def awkward_shop():
    """Names that markup, a formula or a terminal would act on, with decimals, units and an operation of time 0."""
    names = AWKWARD_NAMES
    routings = {
        job: {
            label: {
                names[(number + step) % len(names)]: (Decimal("0.1") * (number + step), Decimal("9.95")),
                names[(number + step + 5) % len(names)]: (Decimal("1.125") * (number + 1), Decimal("0.1") * step),
            }
            for step, label in enumerate(names[:3])
        }
        for number, job in enumerate(names)
    }
    return build_instance(names[0], routings, time_unit="<b>h</b>", cost_unit="$")
