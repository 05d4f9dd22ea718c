"""A shop as a CP-SAT model, and the way from a schedule to a solution and back.

Where the model is not exact it allows more than the shop does, and never less, so its bounds hold for the shop. A
solution only suggests machines, crews and an order: the plan is timed by the shop's own rules, and checked.
"""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from fjsp.errors import InputError
from fjsp.messages import listing
from fjsp.model import features
from fjsp.model.instance import Instance
from fjsp.model.replan.residual import ResidualInstance
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from fjsp.timing.checker import violations
from fjsp.timing.timetable import retimed
from mohea.proving.constraints import ScheduleVariables
from mohea.proving.crews import CrewVariables
from mohea.proving.objectives import OBJECTIVE_EXPRESSIONS

PROVER = features.Support(
    "the prover",
    {
        *features.LABELS,
        features.COSTS,
        features.RELEASES,
        features.FORKS,
        features.ORDER_PRECEDENCES,
        features.WAITS,
        features.CHANGEOVERS,
        features.CALENDARS,
        features.RESOURCES,
        features.SUPPLIERS,
        features.WORK_UNDER_WAY,
        features.PINS,
        features.ALLOWANCE,
        features.UNBROKEN,
        features.DUE_DATES,
    },
)

_LONGEST_FAULT = 80  # a message quotes at most so many characters of CP-SAT's own


def require_provable(instance: Instance, objectives: Sequence[str]) -> None:
    """Refuse, by name, a feature or an objective that the model does not know."""
    PROVER.require(instance)
    unknown = [name for name in objectives if name not in OBJECTIVE_EXPRESSIONS]
    if unknown:
        advice = ": it knows only the listed times, so solve without an allowance" if instance.allowance else ""
        raise InputError(f"{PROVER.subject} cannot take {listing(unknown)} as an objective{advice}")


class ShopModel:
    """The CP-SAT model of a shop's open work, with an expression for each objective. Calendars count up to `until`."""

    def __init__(self, instance: Instance, objectives: Sequence[str], until: int) -> None:
        require_provable(instance, objectives)
        self._residual = ResidualInstance(instance)
        self._variables = ScheduleVariables(self._residual, until)
        self.model = self._variables.model
        self.leaves_out_changeovers = self._variables.leaves_out_changeovers
        resources = self._residual.shop.resources
        self._crews = CrewVariables(self._variables, resources) if resources else None
        self.leaves_out_hours = bool(self._crews and self._crews.leaves_out_hours)  # of people and tools
        if self._crews:
            self._variables.further_costs.append(self._crews.cost)
        self.objectives = {name: OBJECTIVE_EXPRESSIONS[name](self._variables) for name in objectives}

        fault = self.model.validate()
        if fault:
            cause = fault.splitlines()[0][:_LONGEST_FAULT]
            raise InputError(f"the numbers of {instance.name} are too large for CP-SAT: {cause}")

    def hint(self, clone: CpModel, schedule: Schedule) -> None:
        """Give a clone of the model a schedule to start its search from."""
        variables = self._variables
        options, starts = self._residual.cut(schedule.option, schedule.start)
        ends = schedule.end[self._residual.operations]
        chosen = set(options.tolist())
        for option, literal in enumerate(variables.is_chosen):
            clone.add_hint(literal, option in chosen)
        for variable, start in zip(variables.start, starts.tolist(), strict=True):
            clone.add_hint(variable, min(start, variables.horizon))
        for variable, end in zip(variables.end, ends.tolist(), strict=True):
            clone.add_hint(variable, min(end, variables.horizon))
        if self._crews:
            self._crews.hint(clone, schedule)

    def schedule_of(self, solution: Integers) -> Schedule | None:
        """The whole shop's schedule with a solution's machines and order, or None if that breaks the shop's rules."""
        residual = self._residual
        shop = residual.shop
        options = np.flatnonzero(_values(self._variables.is_chosen, solution))
        open_starts = _values(self._variables.open_start, solution)[options]
        starts = _values(self._variables.start, solution)
        # The last key sorts first. The others settle ties, which operations of no time cause.
        open_order = np.lexsort((shop.name_rank, shop.depth, starts, shop.option_time[options], open_starts))
        crew = residual.whole.first_crew
        if self._crews and crew is not None:  # one order must then serve all machines, so it is that of the clock
            open_order = np.lexsort((shop.name_rank, shop.depth, shop.option_time[options] > 0, starts))
            open_crews = self._crews.crews_of(solution, options, open_order)
            if open_crews is None:
                return None
            crew[residual.operations] = open_crews

        whole_options, _ = residual.joined(options, starts)
        machines = residual.whole.option_machine[whole_options]
        order = np.append(np.flatnonzero(residual.is_fixed), residual.operations[open_order])
        try:
            schedule = retimed(residual.whole, machines, order, crew)
            return None if violations(schedule) else schedule
        except InputError:
            return None


def _values(variables: Sequence[IntVar], solution: Integers) -> Integers:
    return solution[[variable.index for variable in variables]]
