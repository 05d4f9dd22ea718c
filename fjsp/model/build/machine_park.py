"""A spec's machines, with their groups and rates."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

from fjsp.messages import quoted, unknown
from fjsp.model.build.reporter import MOST_OFFERED, SpecReporter
from fjsp.model.dates import UNIT_SECONDS
from fjsp.model.scale import Number
from fjsp.model.specs import MachineSpec, ShopSpec

CENT = Decimal("0.01")  # what a rate times a time is rounded to


class MachinePark:
    """The machines of a shop: those of its table of machines, or else those that its routings name."""

    def __init__(self, reporter: SpecReporter) -> None:
        spec = reporter.spec
        self._reporter = reporter
        self._unknown_text = cache(self._describe_unknown)  # a diagnosis may meet one name on many rows
        self.machines = {machine.name: machine for machine in spec.machines or _machines_in_routings(spec)}
        self.has_rates = any(machine.rate is not None for machine in spec.machines)
        self._groups: dict[str, list[str]] = defaultdict(list)
        for machine in spec.machines:
            if machine.group:
                self._groups[machine.group].append(machine.name)
        for group, members in self._groups.items():
            if group in self.machines and group not in members:
                cause = f"{quoted(group)} names both a machine and a group that it is not in"
                reporter.reject("machines", cause, self.machines[group].line, column="machine")

    def members(self, name: str, table: str, line: int | None) -> Sequence[str]:
        """The machines that a name on some line stands for: a group, one machine or, if it is empty, all."""
        if name in self._groups:
            return self._groups[name]
        if not name:
            return list(self.machines)
        if name in self.machines:
            return [name]
        is_excused = self._reporter.has_lost_names("machines")
        self._reporter.reject(table, self._unknown_text(name), line, column="machine", is_excused=is_excused)
        return []

    def price(self, machine: str, time: Number) -> Number:
        """A machine's rate times a time, rounded half up to a cent."""
        rate = self.machines[machine].rate
        if not rate:
            return 0
        hours = Fraction(time) * UNIT_SECONDS[self._reporter.spec.time_unit] / UNIT_SECONDS["h"]
        cents = int(Fraction(rate) * hours * 100 + Fraction(1, 2))
        return cents * CENT

    def _describe_unknown(self, name: str) -> str:
        what = "machine or group" if self._groups else "machine"
        return unknown(what, name, [*self.machines, *self._groups], MOST_OFFERED)


def _machines_in_routings(spec: ShopSpec) -> list[MachineSpec]:
    operations = (operation for route in spec.routings.values() for operation in route.values())
    used = (option.machine for operation in operations for option in operation.options)
    return list(map(MachineSpec, dict.fromkeys([*spec.machine_order, *used])))
