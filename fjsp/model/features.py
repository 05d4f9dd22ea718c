"""The table of all that a shop may have beyond its operations, machines and times.

Each engine, bound, prover and writer declares a `Support` that lists the features it knows. A new feature is in no
such list, so every one of them refuses or names it until someone has taught it the feature.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from fjsp.errors import InputError
from fjsp.messages import listing
from fjsp.model.instance import Instance


@dataclass(frozen=True)
class Feature:
    """One optional part of a shop."""

    name: str  # as messages call it
    is_in: Callable[[Instance], object]  # its result is true for a shop that has the feature
    fields: tuple[str, ...]  # the attributes of an instance that hold it
    constraint: str | None = None  # its name in `mohea info`, if it alone can make a schedule invalid


COSTS = Feature(
    "costs",
    is_in=lambda shop: shop.has_costs,
    fields=("has_costs", "option_cost", "cost_scale"),
)
RELEASES = Feature(
    "releases",
    is_in=lambda shop: shop.orders.release.any(),
    fields=("orders.release",),
    constraint="releases",
)
FORKS = Feature(
    "forks or assemblies",
    is_in=lambda shop: shop.job_arcs is not None,
    fields=("job_arcs",),
    constraint="forks or assemblies",
)
ORDER_PRECEDENCES = Feature(
    "orders that wait for others",
    is_in=lambda shop: shop.orders.after,
    fields=("orders.after",),
    constraint="forks or assemblies",
)
WAITS = Feature(
    "waits",
    is_in=lambda shop: shop.wait.any(),
    fields=("wait",),
    constraint="waits",
)
CHANGEOVERS = Feature(
    "changeovers",
    is_in=lambda shop: shop.changeovers,
    fields=("changeovers",),
    constraint="changeovers",
)
CALENDARS = Feature(
    "shifts or downtime",
    is_in=lambda shop: shop.calendars,
    fields=("calendars",),
    constraint="shifts or downtime",
)
RESOURCES = Feature(
    "people or tools",
    is_in=lambda shop: shop.resources,
    fields=("resources",),
    constraint="people or tools",
)
# This alone loosens the problem: no bound or engine may pass over it.
SUPPLIERS = Feature(
    "suppliers",
    is_in=lambda shop: shop.suppliers,
    fields=("suppliers",),
    constraint="suppliers",
)
WORK_UNDER_WAY = Feature(
    "work under way",
    is_in=lambda shop: shop.progress,
    fields=("progress",),
    constraint="work under way",
)
PINS = Feature(
    "pinned operations",
    is_in=lambda shop: shop.progress and shop.progress.pin.any(),
    fields=(),  # they are a part of the progress
    constraint="pinned operations",
)
ALLOWANCE = Feature(
    "an allowance",
    is_in=lambda shop: shop.allowance,
    fields=("allowance",),
)
# Only a run that version 0.2 began can have these.
CLOSED_INSTANTS = Feature(
    "operations of time 0 in closed time",
    is_in=lambda shop: shop.allows_closed_instants,
    fields=("allows_closed_instants",),
)
# Only a calendar can interrupt an operation, so this constrains nothing by itself.
UNBROKEN = Feature(
    "unbroken operations",
    is_in=lambda shop: shop.unbroken.any(),
    fields=("unbroken",),
)
DUE_DATES = Feature(
    "due dates",
    is_in=lambda shop: shop.orders.has_due,
    fields=("orders.due", "orders.weight", "orders.weight_decimals"),
)
START = Feature(
    "the start",
    is_in=lambda shop: shop.start,
    fields=("start",),
)
DEFAULT_OBJECTIVES = Feature(
    "the objectives",
    is_in=lambda shop: shop.objectives,
    fields=("objectives",),
)
DESCRIPTIONS = Feature(
    "descriptions",
    is_in=lambda shop: shop.descriptions,
    fields=("descriptions",),
)
PRODUCTS = Feature(
    "products",
    is_in=lambda shop: shop.orders.products,
    fields=("orders.products",),
)
QUANTITIES = Feature(
    "quantities",
    is_in=lambda shop: shop.orders.quantities,
    fields=("orders.quantities",),
)
REASONS = Feature(
    "reasons for downtime",
    is_in=lambda shop: shop.reasons,
    fields=("reasons",),
)

# Messages list features in this order.
FEATURES = (
    COSTS,
    RELEASES,
    FORKS,
    ORDER_PRECEDENCES,
    WAITS,
    CHANGEOVERS,
    CALENDARS,
    RESOURCES,
    SUPPLIERS,
    WORK_UNDER_WAY,
    PINS,
    ALLOWANCE,
    CLOSED_INSTANTS,
    UNBROKEN,
    DUE_DATES,
    START,
    DEFAULT_OBJECTIVES,
    DESCRIPTIONS,
    PRODUCTS,
    QUANTITIES,
    REASONS,
)

# These change neither which schedules are valid nor what they score, so only a writer can lose them.
LABELS = frozenset({START, DEFAULT_OBJECTIVES, DESCRIPTIONS, PRODUCTS, QUANTITIES, REASONS})

# With these alone, every schedule of the paper's shop is valid: jobs are chains, and machines are always ready.
# Due dates and an allowance bear only on objectives of their own, which an engine lists apart.
PLAIN_SHOP = LABELS | {COSTS, DUE_DATES, ALLOWANCE, UNBROKEN}


def features_of(instance: Instance) -> list[Feature]:
    """The features that a shop has."""
    return [feature for feature in FEATURES if feature.is_in(instance)]


def constraint_names(instance: Instance) -> list[str]:
    """The names of a shop's constraints beyond the paper's, for showing. Decisions go through a `Support`."""
    names = (feature.constraint for feature in features_of(instance) if feature.constraint)
    return list(dict.fromkeys(names))


class Support:
    """The features that one engine, bound, prover or writer knows."""

    def __init__(self, subject: str, features: Iterable[Feature]) -> None:
        self.subject = subject  # as a message calls it, such as "the tabu search"
        self.features = frozenset(features)

    def unsupported(self, instance: Instance) -> list[Feature]:
        """The features that a shop has and the subject does not know."""
        return [feature for feature in features_of(instance) if feature not in self.features]

    def covers(self, instance: Instance) -> bool:
        """Whether the subject knows every feature of a shop."""
        return not self.unsupported(instance)

    def require(self, instance: Instance) -> None:
        """Refuse a shop that has a feature which the subject does not know, and name that feature."""
        unsupported = self.unsupported(instance)
        if unsupported:
            names = listing(feature.name for feature in unsupported)
            raise InputError(f"{self.subject} cannot take {names}, which {instance.name} has")
