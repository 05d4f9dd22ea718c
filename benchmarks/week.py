"""Plans that are lived through on a simulated floor, beside a foreman with no plan and a plan made with hindsight."""

from collections.abc import Callable
from typing import NamedTuple

import click
import numpy as np

import mohea
from benchmarks.floor import HOUR, Floor, Outcome
from benchmarks.page import Figures, table
from benchmarks.peers.dispatcher import earliest_due_date
from benchmarks.setup import Setup
from fjsp.model.instance import Instance
from fjsp.model.schedule import Schedule
from fjsp.timing.objectives import value_of

_MOST_OPERATIONS = 2000  # a larger plant takes too many replans
_HINDSIGHT_FACTOR = 3  # on the time limit of the one solve with hindsight


class WeekFigures(NamedTuple):
    """How a week ended."""

    tardiness: float  # in weighted hours
    late_orders: float
    cost: float
    moved: float


def figures_of(outcome: Outcome) -> WeekFigures:
    actual = outcome.actual
    return WeekFigures(
        tardiness=value_of(actual, "tardiness") / HOUR,
        late_orders=int(np.count_nonzero(actual.tardiness)),
        cost=value_of(actual, "cost") / actual.instance.cost_scale.ticks_per_unit,
        moved=outcome.moved,
    )


def _policies(seconds: float) -> dict[str, Callable[[Floor], Outcome]]:
    """The ways to get through a week, by their names on the page."""

    def with_allowance(shop: Instance) -> Schedule:
        return mohea.solve(shop, time_limit=seconds, allowance="auto").pick().schedule

    def without_allowance(shop: Instance) -> Schedule:
        return mohea.solve(shop, time_limit=seconds).pick(recommended=True).schedule

    def with_hindsight(floor: Floor) -> Outcome:
        result = mohea.solve(floor.with_hindsight(), time_limit=_HINDSIGHT_FACTOR * seconds)
        return Outcome(result.pick(recommended=True).schedule, moved=0)

    return {
        "a foreman with no plan": lambda floor: Outcome(earliest_due_date(floor.with_hindsight()), moved=0),
        "mohea, `--allowance auto`": lambda floor: floor.lived_by(with_allowance),
        "mohea, no allowance": lambda floor: floor.lived_by(without_allowance),
        "one plan with hindsight": with_hindsight,
    }


def weeks(setup: Setup) -> Figures:
    """The section `week`, on the largest plant that is not too large."""
    plants = [mohea.read(path) for path in setup.plants()]
    candidates = [shop for shop in plants if shop.start and len(shop.operations) <= _MOST_OPERATIONS]
    shop = max(candidates, key=lambda candidate: len(candidate.operations))
    floors = [Floor(shop, seed) for seed in setup.each_seed]

    rows = []
    for name, policy in _policies(setup.seconds).items():
        means = np.mean([figures_of(policy(floor)) for floor in floors], axis=0)
        rows.append([name, *(f"{mean:,.0f}" for mean in means)])
        click.echo(rows[-1], err=True)
    headings = ["", "tardiness, h", "late orders", "cost", "changes of machine"]
    caption = (
        f"On {shop.name}, which has {len(shop.operations):,} operations, with {setup.seconds:g} s for each plan; "
        f"the mean of {len(floors)} weeks."
    )
    yield "week", f"{table(headings, rows)}\n\n{caption}"
