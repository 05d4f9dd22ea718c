"""The precedences between the operations of each job."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from fjsp.messages import quoted, unknown
from fjsp.model import limits
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.precedence import cycle_in
from fjsp.model.specs import OperationSpec

Arc: TypeAlias = tuple[int, int]  # (predecessor, successor)

_LONG_CYCLE = 30  # names; one so long is cut short in a message
_SHOWN_OF_LONG_CYCLE = 20


def job_arcs(reporter: SpecReporter, products: Sequence[str]) -> tuple[Arc, ...] | None:
    """The arcs within jobs, or None if each job is a chain. `products` has each job's product."""
    routes = {product: reporter.spec.routings[product] for product in products}
    if all(operation.after is None for route in routes.values() for operation in route.values()):
        return None
    by_product: dict[str, list[Arc]] = {}
    arcs: list[Arc] = []
    first = 0  # the number of the job's first operation
    for product in products:
        if product not in by_product:
            by_product[product] = _route_arcs(reporter, product, routes[product])
        arcs += [(first + predecessor, first + successor) for predecessor, successor in by_product[product]]
        first += len(routes[product])
        if len(arcs) > limits.ARCS:
            raise reporter.spec.error("routings", limits.too_many("precedences", limits.ARCS))
    are_chains = all(by_product[product] == _chain(route) for product, route in routes.items())
    return None if are_chains else tuple(arcs)


def cycle_text(names: Sequence[str]) -> str:
    """A cycle for a message: "A" before "B" before "A"."""
    if len(names) >= _LONG_CYCLE:
        names = [*names[:_SHOWN_OF_LONG_CYCLE], "...", names[-1]]
    return " before ".join(map(quoted, names))


def _chain(route: Mapping[str, OperationSpec]) -> list[Arc]:
    return list(pairwise(range(len(route))))


def _route_arcs(reporter: SpecReporter, product: str, route: Mapping[str, OperationSpec]) -> list[Arc]:
    """The arcs of one routing, whose operations are numbered from 0."""
    labels = list(route)
    numbers = {label: number for number, label in enumerate(labels)}
    is_excused = reporter.has_lost_names("routings")
    arcs = []
    for number, operation in enumerate(route.values()):
        if operation.after is None and number > 0:
            arcs.append((number - 1, number))
        for label in dict.fromkeys(operation.after or ()):
            if label in numbers:
                arcs.append((numbers[label], number))
            else:
                cause = f"after: {product} has an {unknown('operation', label, labels, MOST_OFFERED)}"
                reporter.reject("routings", cause, operation.line, column="after", is_excused=is_excused)
    cycle = [labels[number] for number in cycle_in(arcs)]
    if cycle:
        blamed = next(route[label] for label in cycle if route[label].after)
        cause = f"the operations of {product} form a cycle: {cycle_text(cycle)}"
        reporter.reject("routings", cause, blamed.line, column="after", is_excused=is_excused)
        return _chain(route)
    return arcs
