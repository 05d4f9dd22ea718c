"""Results for tests, made by a greedy scheduler so that no search has to run."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from click.testing import CliRunner

from fjsp.bounds.ideal import lower_bounds
from fjsp.generate.plain_shop import generate
from fjsp.model.instance import build_instance
from fjsp.model.objectives import measure
from fjsp.model.schedule import Schedule
from fjsp.results.result import Point
from mohea.cli import main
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
    job_free, machine_free = [0] * len(instance.jobs), [0] * len(instance.machines)
    machine, start = np.zeros((2, len(instance.operations)), dtype=np.int64)
    step = np.arange(len(instance.operations)) - instance.first_operation[instance.operation_job]
    charge = instance.option_cost if instance.has_costs else instance.option_time
    columns = (instance.option_machine, instance.option_time, charge)
    options = list(zip(*(column.tolist() for column in columns), strict=True))
    for operation in np.argsort(step, kind="stable"):
        job = instance.operation_job[operation]
        able = options[instance.first_option[operation] : instance.first_option[operation + 1]]
        offers = [(max(job_free[job], machine_free[on]), on, time, cost) for on, time, cost in able]
        begin, on, time, _ = min(offers, key=lambda offer: offer[0] + offer[2] + price * offer[3])
        machine[operation], start[operation] = on, begin
        job_free[job] = machine_free[on] = begin + time
    return Schedule(instance, machine, start)


def result_of(schedules, objectives=("makespan", "cost"), **record):
    """The result whose front is the best of these schedules."""
    instance = schedules[0].instance
    by_ticks = {tuple(map(measure(schedule).get, objectives)): schedule for schedule in schedules}
    front = []
    for ticks in sorted(by_ticks):
        if not any(all(map(int.__le__, plan.ticks, ticks)) for plan in front):
            front.append(Point(by_ticks[ticks], objectives, ticks))
    return Result(instance, objectives, front, tuple(map(lower_bounds(instance).get, objectives)), **record)


def solved(instance, objectives=("makespan", "cost"), tries=30, **record):
    return result_of([greedy(instance, price) for price in [0, *np.geomspace(0.01, 300, tries)]], objectives, **record)


def random_shop(jobs=8, operations=5, machines=5, *, has_costs=True):
    shop = generate("random", [operations] * jobs, machines, seed=1, options=3)
    return replace(shop, has_costs=has_costs, option_cost=shop.option_cost * has_costs)


def one_operation(points, objectives=("makespan", "cost"), **shop):
    """A result with exactly these (time, cost) points: one operation, and a machine for each point."""
    options = {f"M{number}": point for number, point in enumerate(points, start=1)}
    instance = build_instance("single", {"J1": {"1": options}}, **shop)
    return result_of([Schedule(instance, np.array([on]), np.array([0])) for on in range(len(points))], objectives)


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
