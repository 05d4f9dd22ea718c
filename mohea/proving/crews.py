"""People and tools in the CP-SAT model: a pool for each need, and a cumulative constraint for each pool.

A resource's own shifts and absences are left out, and so are the pauses of a setup. Both only shorten the time for
which it is held, so the model allows more than the shop does.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from fjsp.model.crews import can_work
from fjsp.model.joint_calendar import joint_calendar
from fjsp.model.resources import Crew, Resources
from fjsp.model.scale import Integers
from fjsp.model.schedule import Schedule
from mohea.proving.constraints import ScheduleVariables


class _PoolChoice(NamedTuple):
    """That one place in an option's crew is taken from a pool."""

    place: int
    pool: int
    time: int  # for which it works
    is_chosen: IntVar


class CrewVariables:
    """Adds the crews of a shop's open work to the model of its schedule."""

    def __init__(self, variables: ScheduleVariables, resources: Resources) -> None:
        self._variables = variables
        self._resources = resources
        self._members: dict[int, list[int]] = defaultdict(list)  # by pool
        for resource, pool in enumerate(resources.pool_of.tolist()):
            self._members[pool].append(resource)
        self._intervals: dict[int, list[Any]] = defaultdict(list)  # by pool
        self._spans = [self._span_of(operation) for operation in range(len(variables.start))]
        self._choices = [self._add_option(option) for option in range(len(variables.is_chosen))]
        for pool in self._intervals:
            self._add_capacity(pool)

        shop = variables.shop
        choices = [choice for own in self._choices for choice in own]
        examples = np.array([self._members[choice.pool][0] for choice in choices], np.int64)
        times = np.array([choice.time for choice in choices], np.int64)
        prices = resources.prices(examples, times, shop.time_scale, shop.cost_scale)
        self.cost = LinearExpr.weighted_sum([choice.is_chosen for choice in choices], prices.tolist())

    @property
    def leaves_out_hours(self) -> bool:
        """Whether some resource is away while a machine is open, which the model does not know."""
        machines = self._variables.shop.distinct_calendars.calendars
        return any(joint_calendar((own, other)) != own for own in machines for other in set(self._resources.calendars))

    def hint(self, clone: CpModel, schedule: Schedule) -> None:
        residual = self._variables.residual
        options, _ = residual.cut(schedule.option, schedule.start)
        pools = dict(zip(options.tolist(), self._resources.pool_of[schedule.crew[residual.operations]], strict=True))
        for option, choices in enumerate(self._choices):
            for choice in choices:
                clone.add_hint(choice.is_chosen, option in pools and bool(pools[option][choice.place] == choice.pool))

    def crews_of(self, solution: Integers, options: Integers, order: Integers) -> Integers | None:
        """A solution's crews, or None if one cannot work. In order, each need takes the member who is free first."""
        variables = self._variables
        free = variables.residual.resource_free.tolist()
        crews: list[Crew] = [()] * len(options)
        for operation in order.tolist():
            option = int(options[operation])
            start = solution[variables.start[operation].index]
            need_count = self._resources.option_need_count[option]
            for choice in self._choices[option]:
                if solution[choice.is_chosen.index]:
                    others = (member for member in self._members[choice.pool] if member not in crews[operation])
                    member = min(others, key=free.__getitem__)
                    crews[operation] += (member,)
                    if choice.time:
                        stays = choice.place < need_count
                        free[member] = solution[variables.end[operation].index] if stays else start + choice.time
            if not can_work(variables.shop, option, crews[operation]):
                return None
        return self._resources.as_rows(crews)

    def _span_of(self, operation: int) -> IntVar:
        """The time on the clock from an operation's start to its end."""
        variables = self._variables
        span = variables.model.new_int_var(0, variables.horizon, "")
        variables.model.add(span == variables.end[operation] - variables.start[operation])
        return span

    def _add_option(self, option: int) -> list[_PoolChoice]:
        """Give each need of an option exactly one pool if the option is chosen, and hold a member of it."""
        variables = self._variables
        model = variables.model
        resources = self._resources
        is_chosen = variables.is_chosen[option]
        demand = resources.demand_of(option)
        times = demand.by_place(int(variables.shop.option_time[option]), int(resources.option_setup[option]))
        choices = []
        for place, (skill, time) in enumerate(zip(demand.skills, times, strict=True)):
            pools = sorted({int(resources.pool_of[member]) for member in resources.skills[skill].members})
            own = [_PoolChoice(place, pool, time, model.new_bool_var("")) for pool in pools]
            model.add(sum(choice.is_chosen for choice in own) == is_chosen)
            choices += own
        for choice in choices:
            if choice.time:
                self._intervals[choice.pool].append(self._interval(option, choice, choice.place < len(demand.needs)))
        for pool in {choice.pool for choice in choices} if len(times) > 1 else ():
            model.add(sum(choice.is_chosen for choice in choices if choice.pool == pool) <= len(self._members[pool]))
        self._let_first_row_count(option, choices)
        return choices

    def _interval(self, option: int, choice: _PoolChoice, stays: bool) -> Any:
        variables = self._variables
        operation = variables.shop.option_operation[option]
        start = variables.start[operation]
        if not stays:
            return variables.model.new_optional_fixed_size_interval_var(start, choice.time, choice.is_chosen, "")
        end = variables.end[operation]
        return variables.model.new_optional_interval_var(start, self._spans[operation], end, choice.is_chosen, "")

    def _let_first_row_count(self, option: int, choices: list[_PoolChoice]) -> None:
        """Take an option only with a crew that can serve no earlier one on its machine."""
        variables = self._variables
        shop = variables.shop
        resources = self._resources
        size = len(resources.demand_of(option).skills)
        for earlier in range(shop.first_option[shop.option_operation[option]], option):
            skills = resources.demand_of(earlier).skills
            if shop.option_machine[earlier] == shop.option_machine[option] and len(skills) == size:
                unable = [one for one in choices if not resources.serves[skills[one.place], self._members[one.pool][0]]]
                variables.model.add_bool_or([~variables.is_chosen[option], *(one.is_chosen for one in unable)])

    def _add_capacity(self, pool: int) -> None:
        """Let a pool serve no more at once than it has members, with those that running work still holds."""
        model = self._variables.model
        members = self._members[pool]
        busy_until = [int(until) for until in self._variables.residual.resource_free[members] if until]
        intervals = [*self._intervals[pool], *(model.new_fixed_size_interval_var(0, until, "") for until in busy_until)]
        if len(members) == 1:
            model.add_no_overlap(intervals)
        else:
            model.add_cumulative(intervals, [1] * len(intervals), len(members))
