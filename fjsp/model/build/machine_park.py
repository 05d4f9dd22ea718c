"""The machines' side of a shop's records: groups, rates, calendars and changeovers. A part of building.py."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, time
from decimal import Decimal
from fractions import Fraction

import numpy as np

from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model import limits
from fjsp.model.calendar import Calendar, calendar_of
from fjsp.model.changeovers import ANY, NONE, Changeovers, Rules
from fjsp.model.dates import DAY, HORIZON, UNIT_SECONDS, WEEK, Dates
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import ChangeoverSpec, MachineSpec, ShopSpec


class MachinePark:
    def __init__(self, records: ShopSpec, warn: Callable[[Exception], None]) -> None:
        self._records, self._warn = records, warn
        steps = (step for steps in records.routings.values() for step in steps.values())
        named = (*records.machine_order, *(option.machine for step in steps for option in step.options))
        self.machines = {each.name: each for each in records.machines or map(MachineSpec, dict.fromkeys(named))}
        self.has_rates = any(machine.rate is not None for machine in records.machines)
        self._groups: dict[str, list[str]] = defaultdict(list)
        for machine in records.machines:
            if machine.group:
                self._groups[machine.group].append(machine.name)
        for group, members in self._groups.items():
            if group in self.machines and group not in members:
                cause = f"{quoted(group)} names both a machine and a group that it is not in"
                raise records.error("machines", cause, self.machines[group].line)

    def members(self, name: str, table: str, line: int | None) -> Sequence[str]:
        """The machines that a name stands for: a group, one machine or, if it is empty, all."""
        if name in self._groups:
            return self._groups[name]
        if name and name not in self.machines:
            what = "machine or group" if self._groups else "machine"
            raise self._records.error(table, unknown(what, name, [*self.machines, *self._groups], 8), line)
        return [name] if name else list(self.machines)

    def price(self, machine: str, time: Number) -> Number:
        """Its rate times a time, rounded half up to a cent."""
        if not (rate := self.machines[machine].rate):
            return 0
        hours = Fraction(time) * UNIT_SECONDS[self._records.time_unit] / 3600
        return Decimal(int(Fraction(rate) * hours * 100 + Fraction(1, 2))).scaleb(-2)

    def changeover_costs(self) -> Iterable[Number]:
        """Enough of them to tell how many decimals money needs."""
        rules = self._records.changeovers
        by_rate = [Decimal("0.01")] * (self.has_rates and any(rule.cost is None for rule in rules))
        return [*by_rate, *(rule.cost for rule in rules if rule.cost is not None)]

    def calendars(self, instance: Instance) -> tuple[Calendar, ...]:
        records, clock = self._records, instance.time_scale
        shifts = self._shifts(instance)
        closures = defaultdict(list)
        for closure in records.downtime:
            if closure.end <= closure.begin:
                raise records.error("downtime", "the closure does not end after it begins", closure.line)
            members = self.members(closure.machine, "downtime", closure.line)
            if instance.start and closure.end * UNIT_SECONDS[clock.unit] > HORIZON:
                fault = (
                    f"{listing(members, 3)} would never be open" if closure.begin <= 0 else "the closure ends too late"
                )
                raise records.error("downtime", f"{fault}: a plan's horizon is ten years", closure.line)
            for name in members:
                closures[name].append((clock.ticks(closure.begin), clock.ticks(closure.end)))
        week = int(WEEK / instance.dates.tick_seconds) if instance.dates else 0
        distinct: dict[Calendar, Calendar] = {}
        calendars = []
        for name, machine in self.machines.items():
            if machine.calendar and machine.calendar not in shifts:
                cause = f"{name} is never open: {unknown('calendar', machine.calendar, shifts, 8)}"
                raise records.error("machines", cause, machine.line)
            calendar = calendar_of(week, shifts.get(machine.calendar, ()), closures[name])
            calendars.append(distinct.setdefault(calendar, calendar))
        if sum(len(each.shifts) * each.weeks_spelled + len(each.closures) for each in distinct) > limits.STRETCHES:
            raise records.error("downtime", limits.too_many("stretches of open time", limits.STRETCHES))
        if shifts and not any(machine.calendar for machine in records.machines):
            self._warn(records.error("shifts", "no machine has a calendar, so the shifts were not applied"))
        used = [name for name in shifts if any(machine.calendar == name for machine in records.machines)]
        for name, line in {shift.calendar: shift.line for shift in records.shifts}.items():
            if name not in used and (hint := suggestion(name, used, cutoff=0.85)):
                cause = f"no machine has the calendar {quoted(name)}{hint}, so its shifts were not applied"
                self._warn(records.error("shifts", cause, line))
        return () if all(each.is_always_open for each in distinct) else tuple(calendars)

    def _shifts(self, instance: Instance) -> dict[str, list[tuple[int, int]]]:
        shifts = defaultdict(list)
        for shift in self._records.shifts:
            dates = instance.dates
            if not isinstance(dates, Dates):
                raise self._records.error("shifts", "shifts need a start, and a unit of time", shift.line)
            midnight = dates.ticks(datetime.combine(dates.start, time()))
            for day in shift.days:
                offset = (day - dates.start.weekday()) * DAY
                edges = (offset + shift.begin, offset + shift.end + DAY * (shift.end <= shift.begin))
                begin, end = (int(midnight + seconds / dates.tick_seconds) for seconds in edges)
                shifts[shift.calendar].append((begin, end))
        return shifts

    def changeovers(self, instance: Instance, operation_families: Sequence[str]) -> Changeovers | None:
        records = self._records
        if not records.changeovers:
            return None
        first = [machine.family for machine in self.machines.values()]
        families = {
            name: number for number, name in enumerate(dict.fromkeys([*operation_families, *filter(None, first)]))
        }
        scopes = self._scopes(families | {"*": ANY})
        rules: dict[tuple[str, Number | None], Rules] = {}
        keys = [
            [(scope, each.rate) for scope in dict.fromkeys((name, each.group, "")) if scope in scopes]
            for name, each in self.machines.items()
        ]
        self._require_room(instance, operation_families, [[scopes[scope] for scope, _ in its] for its in keys])
        for name, its_keys in zip(self.machines, keys, strict=True):
            for key in its_keys:
                rules[key] = rules.get(key) or {
                    pair: (
                        instance.time_scale.ticks(rule.time),
                        instance.cost_scale.ticks(self.price(name, rule.time) if rule.cost is None else rule.cost),
                    )
                    for pair, rule in scopes[key[0]].items()
                }
        numbers = {key: number for number, key in enumerate(rules)}
        return Changeovers(
            tuple(families),
            np.array([families[name] for name in operation_families]),
            np.array([families.get(name, NONE) for name in first]),
            tuple(rules.values()),
            tuple(tuple(numbers[key] for key in its_keys) for its_keys in keys),
        )

    def _scopes(self, families: dict[str, int]) -> dict[str, dict[tuple[int, int], ChangeoverSpec]]:
        """The rules of each machine, each group and everyone, between families that occur."""
        records = self._records
        first: dict[tuple[str, ...], ChangeoverSpec] = {}
        scopes: dict[str, dict[tuple[int, int], ChangeoverSpec]] = defaultdict(dict)
        for rule in records.changeovers:
            if rule.machine:
                self.members(rule.machine, "changeovers", rule.line)
            if (earlier := first.setdefault(rule[:3], rule))[:5] != rule[:5]:
                cause = (
                    f"the changeover from {rule.before} to {rule.after} has another time or cost on line {earlier.line}"
                )
                raise records.error("changeovers", cause, rule.line)
            if rule.before in families and rule.after in families:
                scopes[rule.machine][families[rule.before], families[rule.after]] = rule
        return scopes

    def _require_room(
        self,
        instance: Instance,
        families: Sequence[str],
        scopes: Sequence[Sequence[dict[tuple[int, int], ChangeoverSpec]]],
    ) -> None:
        on_machine = defaultdict(set)
        for machine, operation in zip(
            instance.option_machine.tolist(), instance.option_operation.tolist(), strict=True
        ):
            on_machine[machine].add(families[operation])
        if sum(len(rules) for its in scopes for rules in its) <= limits.CHANGEOVERS:
            named = ({name for rules in its for rule in rules.values() for name in rule[1:3]} for its in scopes)
            if sum(len(names & on_machine[machine]) ** 2 for machine, names in enumerate(named)) <= limits.CHANGEOVERS:
                return
        raise self._records.error("changeovers", limits.too_many("pairs of families on machines", limits.CHANGEOVERS))
