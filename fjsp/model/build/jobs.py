"""A spec's orders as jobs: each with its product's routing, its dates and its weight."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjsp.messages import unknown
from fjsp.model.build.precedences import cycle_text
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.dates import HORIZON, UNIT_SECONDS
from fjsp.model.orders import NEVER, Orders
from fjsp.model.precedence import cycle_in
from fjsp.model.scale import MAX_TICKS, Scale
from fjsp.model.specs import OperationSpec, OrderSpec


class JobSpec(NamedTuple):
    """An order with its routing."""

    order: OrderSpec
    routing: str  # its key among the spec's routings
    route: Mapping[str, OperationSpec]

    @property
    def family(self) -> str:
        """The family of those operations that have none of their own."""
        return self.order.family or self.order.product or self.order.name


def jobs_of(reporter: SpecReporter) -> list[JobSpec]:
    """A job for each order, or for each product if there are no orders."""
    spec = reporter.spec
    is_excused = reporter.has_lost_names("routings")
    jobs = []
    for order in spec.orders or map(OrderSpec, spec.routings):
        routing = order.routing or order.product or order.name
        if routing in spec.routings:
            jobs.append(JobSpec(order, routing, spec.routings[routing]))
        else:
            role = "routing" if order.routing else "product"
            cause = unknown(role, routing, spec.routings, MOST_OFFERED)
            reporter.reject("orders", cause, order.line, column=role, is_excused=is_excused)
    return jobs


def order_arrays(reporter: SpecReporter, orders: Sequence[OrderSpec], clock: Scale) -> Orders:
    """What is asked of each job, in ticks."""
    names = dict.fromkeys(order.name for order in reporter.spec.orders)
    for order in orders:
        _check_order(reporter, order, names, clock)
    weights = Scale.fitting(order.weight for order in orders)
    has_products = any(order.product for order in orders)
    has_lots = any(order.quantity != 1 for order in orders)
    return Orders(
        release=np.array([max(0, clock.ticks(order.release or 0)) for order in orders]),
        due=np.array([NEVER if order.due is None else clock.ticks(order.due) for order in orders]),
        weight=np.array([min(weights.ticks(order.weight), MAX_TICKS) for order in orders]),
        weight_decimals=weights.decimals,
        after=_order_arcs(reporter, orders),
        products=tuple(order.product for order in orders) if has_products else (),
        quantities=tuple(str(order.quantity) for order in orders) if has_lots else (),
    )


def _check_order(reporter: SpecReporter, order: OrderSpec, names: Mapping[str, None], clock: Scale) -> None:
    for predecessor in order.after:
        if predecessor not in names:
            cause = f"after: {unknown('order', predecessor, names, MOST_OFFERED)}"
            reporter.reject("orders", cause, order.line, column="after", is_excused=reporter.has_lost_names("orders"))
    release = order.release or 0
    if reporter.spec.start and release * UNIT_SECONDS[clock.unit] > HORIZON:
        cause = "the release is too late: a plan's horizon is ten years"
        reporter.reject("orders", cause, order.line, column="release")
    if max(abs(clock.ticks(order.due or 0)), clock.ticks(release)) >= MAX_TICKS:
        reporter.reject("orders", "the release or due date needs more than 15 digits", order.line)


def _order_arcs(reporter: SpecReporter, orders: Sequence[OrderSpec]) -> tuple[tuple[int, int], ...]:
    """The pairs of a job and one that waits for it."""
    numbers = {order.name: number for number, order in enumerate(orders)}
    arcs = [(name, order.name) for order in orders for name in dict.fromkeys(order.after) if name in numbers]
    cycle = cycle_in(arcs)
    if cycle:
        blamed = orders[numbers[cycle[0]]]
        reporter.reject("orders", f"the orders form a cycle: {cycle_text(cycle)}", blamed.line, column="after")
        return ()
    return tuple((numbers[predecessor], numbers[successor]) for predecessor, successor in arcs)
