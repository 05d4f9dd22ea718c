"""What a chain minimises: its energy, a weighted sum of a schedule's totals."""

from typing import NamedTuple

from fjsp.model.orders import NEVER
from fjsp.model.scale import Integers
from variator.evaluation.crews.layout import CrewTotals
from variator.evaluation.layout import Totals
from variator.evaluation.solution_state import SolutionState
from variator.search.kernel import inner, largest


class EnergyWeights(NamedTuple):
    """The energy for one unit of each total. All must be floats, or the kernels would compile a second time."""

    cost: float = 0.0  # for a tick of cost
    work: float = 0.0  # for a tick of total workload
    load: float = 0.0  # for a tick of the busiest machine's load
    tardiness: float = 0.0  # for a tick of weighted tardiness
    excess: float = 0.0  # for a tick by which a job ends beyond the cap
    cap: int = NEVER  # on the makespan, in ticks
    moved: float = 0.0  # in a replan, for an operation on another machine
    reordered: float = 0.0  # in a replan, for an operation behind another one than before


@inner
def energy_of(state: SolutionState, weights: EnergyWeights) -> float:
    return energy_of_totals(state.totals[0], state.load, weights)


@inner
def energy_of_totals(totals: Totals | CrewTotals, load: Integers, weights: EnergyWeights) -> float:
    """The energy of a schedule that has these sums, and these loads by machine."""
    energy = weights.cost * totals.cost + weights.work * totals.work
    energy += weights.tardiness * totals.tardiness + weights.excess * totals.excess
    energy += weights.moved * totals.moved + weights.reordered * totals.reordered
    if weights.load:
        energy += weights.load * largest(load)
    return energy


@inner
def with_tardiness_scaled(weights: EnergyWeights, factor: float) -> EnergyWeights:
    """The weights with that of tardiness multiplied. A kernel cannot call `_replace`."""
    return EnergyWeights(
        cost=weights.cost,
        work=weights.work,
        load=weights.load,
        tardiness=weights.tardiness * factor,
        excess=weights.excess,
        cap=weights.cap,
        moved=weights.moved,
        reordered=weights.reordered,
    )
