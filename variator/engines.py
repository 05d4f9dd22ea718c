"""The engines that make or change schedules, and what each of them knows.

An engine refuses, by name, any feature or objective that is not listed for it. The lists stand here and not beside the
kernels, so that settings can be checked without loading numba. Once an engine has been taught a new feature or
objective, add that to its own entry.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from fjsp.errors import InputError
from fjsp.messages import listing
from fjsp.model.features import (
    CALENDARS,
    CHANGEOVERS,
    CLOSED_INSTANTS,
    FORKS,
    ORDER_PRECEDENCES,
    PINS,
    PLAIN_SHOP,
    RELEASES,
    RESOURCES,
    SUPPLIERS,
    WAITS,
    WORK_UNDER_WAY,
    Support,
)
from fjsp.model.instance import Instance


@dataclass(frozen=True)
class Engine:
    """The features and the objectives that one engine knows."""

    support: Support
    objectives: frozenset[str]

    def unknown_objectives(self, objectives: Sequence[str]) -> list[str]:
        return [name for name in objectives if name not in self.objectives]

    def covers(self, instance: Instance, objectives: Sequence[str]) -> bool:
        """Whether it knows every feature of a shop, and each of these objectives."""
        return self.support.covers(instance) and not self.unknown_objectives(objectives)

    def require(self, instance: Instance, objectives: Sequence[str]) -> None:
        """Refuse a feature or an objective that it does not know."""
        self.support.require(instance)
        unknown = self.unknown_objectives(objectives)
        if unknown:
            raise InputError(f"{self.support.subject} cannot minimise {listing(unknown)}")


_PLAIN_OBJECTIVES = frozenset({"makespan", "cost", "total-workload", "max-workload"})
_REAL_OBJECTIVES = _PLAIN_OBJECTIVES | {"tardiness", "moved"}
_REAL_SHOP = PLAIN_SHOP | {RELEASES, FORKS, ORDER_PRECEDENCES, WAITS, CHANGEOVERS, CALENDARS, WORK_UNDER_WAY}
_REAL_SHOP |= {CLOSED_INSTANTS}  # a plan that has none is valid there too

# These work on `variator.search.shop.Shop`.
TABU = Engine(Support("the tabu search", PLAIN_SHOP), _PLAIN_OBJECTIVES)
PAPER = Engine(Support("the paper's algorithm", PLAIN_SHOP), _PLAIN_OBJECTIVES)
RIVALS = Engine(Support("the paper's rivals", PLAIN_SHOP), _PLAIN_OBJECTIVES)

# These work on `variator.evaluation`.
ANNEALING = Engine(Support("the annealing", _REAL_SHOP | {PINS}), _REAL_OBJECTIVES | {"padded-tardiness"})
OWN_ALGORITHMS = Engine(Support("an algorithm of your own", _REAL_SHOP), _REAL_OBJECTIVES)
LEFT_SHIFT = Engine(Support("the left shift", _REAL_SHOP | {PINS}), _REAL_OBJECTIVES | {"padded-tardiness"})

# This works on `variator.evaluation.crews`, and has a left shift of its own.
CREWS = Engine(Support("the annealing", ANNEALING.support.features | {RESOURCES, SUPPLIERS}), ANNEALING.objectives)


def require_papers_shop(algorithm: str, engine: Engine, instance: Instance, objectives: Sequence[str]) -> None:
    """Refuse what the paper's algorithm or a rival does not know. Point to the tuned search if that would do."""
    if engine.covers(instance, objectives):
        return
    if not CREWS.covers(instance, objectives):
        engine.require(instance, objectives)
    features = [feature.constraint or feature.name for feature in engine.support.unsupported(instance)]
    # Only a shop with work under way has "moved", so naming that feature says it all.
    unknown = [name for name in engine.unknown_objectives(objectives) if name != "moved"]
    beyond = listing(dict.fromkeys(features + unknown))
    raise InputError(f"{algorithm} is for the paper's kind of shop, and knows no {beyond}; use --algorithm tuned")
